import type { ReactNode } from 'react'
import { query, useMutation } from 'react-freshet'

const notes = query<string[]>('/notes')

export function AddNote({ text, onAdded }: { text: string; onAdded: () => void }): ReactNode {
  const add = useMutation({
    request: (note: string) => ({ url: '/notes', body: { note } }),
    optimistic: (note, update) => update(notes, (list) => [...list, note]),
  })
  return (
    <>
      <button onClick={() => add.mutate(text, { onSuccess: onAdded })}>Add</button>
      {add.status === 'pending' && <button onClick={add.cancel}>Cancel</button>}
      {add.error && <p role="alert">{add.error.message}</p>}
    </>
  )
}
