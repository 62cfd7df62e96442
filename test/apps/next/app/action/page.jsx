'use client'

import { useMutation } from 'react-freshet'
import { news } from '../queries'
import { save } from './save'

export default function Page() {
  const { mutate, error } = useMutation({
    fn: (text) => save(text),
    optimistic: (text, update) => update(news, () => `${text} (saving)`),
    retry: 2,
    onError: () => console.warn('The write failed'),
  })
  if (error) console.warn('The hook has an error')
  return <button onClick={() => mutate('Low water')}>Save</button>
}
