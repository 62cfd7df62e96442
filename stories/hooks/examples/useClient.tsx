import type { ReactNode } from 'react'
import { useClient } from 'react-freshet'

export function Refresh(): ReactNode {
  const client = useClient()
  return <button onClick={() => client.invalidate('/stations')}>Refresh</button>
}
