import { useState, type ReactNode } from 'react'
import { useDebounce } from 'react-freshet'

export function Filter({ names }: { names: string[] }): ReactNode {
  const [text, setText] = useState('')
  const settled = useDebounce(text, 300)
  return (
    <>
      <input value={text} onChange={(event) => setText(event.target.value)} />
      <p>{names.filter((name) => name.includes(settled)).join(', ')}</p>
    </>
  )
}
