import type { ReactNode } from 'react'
import { sse, useStream } from 'react-freshet/stream'

export function LiveLevel(): ReactNode {
  const { data, status } = useStream(sse<{ level: number }>('/stations/7/live'))
  return <p>{data ? `${data.level} m` : status}</p>
}
