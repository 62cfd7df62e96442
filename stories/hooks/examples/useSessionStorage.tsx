import type { ReactNode } from 'react'
import { useSessionStorage } from 'react-freshet'

export function Draft(): ReactNode {
  const [text, setText] = useSessionStorage('draft', '')
  return <textarea value={text} onChange={(event) => setText(event.target.value)} />
}
