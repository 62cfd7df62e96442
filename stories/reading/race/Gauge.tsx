import type { ReactNode } from 'react'
import { FloodBadge, metres, type Station } from '../../river'
import { ErrorNotice, Figure, LineChart, Notice, Skeleton } from '../../ui'

interface GaugeProps {
  station?: Station
  error?: Error
  /** The id of the station that is selected. */
  wanted: string
}

/** A station's level, and whether it is the station that was asked for. */
export function Gauge({ station, error, wanted }: GaugeProps): ReactNode {
  if (!station) return error ? <ErrorNotice error={error} /> : <Skeleton lines={5} />
  return (
    <>
      <div className="row spread">
        <h3>{station.name}</h3>
        <FloodBadge station={station} />
      </div>
      <Figure>{metres(station.level)}</Figure>
      <LineChart values={station.trend} />
      {station.id === wanted ? (
        <Notice tone="good">The selected station</Notice>
      ) : (
        <Notice tone="bad">Not the selected station</Notice>
      )}
    </>
  )
}
