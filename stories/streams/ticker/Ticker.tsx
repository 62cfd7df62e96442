import type { ReactNode } from 'react'
import { sse, useStream } from 'react-freshet/stream'
import { metres } from '../../river'
import { Card, Figure, LineChart, Notice, Skeleton } from '../../ui'
import { StatusBadge } from '../StatusBadge'
import type { Reading } from './api'

const levels = sse<Reading>('/levels')

export function Gauges(): ReactNode {
  const { data, status } = useStream(levels, {
    reduce: (all: Record<string, number[]>, { station, level }) => ({
      ...all,
      [station]: [...(all[station] ?? []), level].slice(-40),
    }),
    initial: {},
  })

  if (!Object.keys(data).length) {
    if (status !== 'reconnecting') return <Skeleton lines={6} />
    return (
      <Notice tone="warn">The feed is out of reach. The levels will show when it is back.</Notice>
    )
  }
  return (
    <div className="columns">
      {Object.entries(data).map(([station, history]) => (
        <Card key={station} title={station}>
          <Figure>{metres(history.at(-1)!)}</Figure>
          <LineChart values={history} height={56} />
        </Card>
      ))}
    </div>
  )
}

// A second subscriber with a reduce of its own, on the same connection.
export function FeedStatus(): ReactNode {
  const { data, status } = useStream(levels, {
    reduce: ({ count }, _, { id }) => ({ count: count + 1, id }),
    initial: { count: 0, id: 'none' },
  })

  return (
    <p className="row muted">
      <span>{`${data.count} received, last id ${data.id}`}</span>
      <StatusBadge status={status} />
    </p>
  )
}
