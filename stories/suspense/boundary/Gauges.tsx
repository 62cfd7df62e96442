import type { ReactNode } from 'react'
import { FetchBoundary, useSuspenseFetch } from 'react-freshet'
import { metres, type Station } from '../../river'
import { Card, ErrorNotice, Figure, LineChart, Skeleton } from '../../ui'

const GAUGES = { 'alder-bridge': 'Alder Bridge', 'birch-weir': 'Birch Weir' }

function Level({ id }: { id: string }): ReactNode {
  // No loading state and no error to handle here: `data` is always there.
  const { data } = useSuspenseFetch<Station>(`/stations/${id}`)
  return (
    <>
      <Figure>{metres(data.level)}</Figure>
      <LineChart values={data.trend} height={90} />
    </>
  )
}

export function Gauges(): ReactNode {
  return (
    <div className="columns">
      {Object.entries(GAUGES).map(([id, name]) => (
        <Card key={id} title={name}>
          <FetchBoundary
            fallback={<Skeleton lines={4} />}
            renderError={(error, retry) => <ErrorNotice error={error} onRetry={retry} />}
          >
            <Level id={id} />
          </FetchBoundary>
        </Card>
      ))}
    </div>
  )
}
