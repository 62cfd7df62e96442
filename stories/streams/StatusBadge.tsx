import type { ReactNode } from 'react'
import type { StreamStatus } from 'react-freshet/stream'
import { Badge, type Tone } from '../ui'

const TONES: Record<StreamStatus, Tone> = {
  idle: 'neutral',
  connecting: 'accent',
  open: 'good',
  reconnecting: 'warn',
  done: 'neutral',
  error: 'bad',
}

/** A stream's status in a pill. */
export function StatusBadge({ status }: { status: StreamStatus }): ReactNode {
  return <Badge tone={TONES[status]}>{status}</Badge>
}
