import type { ReactNode } from 'react'
import { FloodBadge, metres } from '../../river'
import { Badge, Button, Figure, LineChart, Switch } from '../../ui'
import type { Detail, Summary } from './api'
import './picker.css'

interface StationPickerProps {
  stations: Summary[]
  id: string | undefined
  onPick(id: string): void
}

/** Stations as a column of buttons. */
export function StationPicker({ stations, id, onPick }: StationPickerProps): ReactNode {
  return (
    <div className="picker">
      {stations.map((station) => (
        <button
          key={station.id}
          type="button"
          aria-pressed={station.id === id}
          onClick={() => onPick(station.id)}
        >
          <strong className="grow">{station.name}</strong>
          {station.isWatched && <Badge tone="accent">Watched</Badge>}
          <span>{metres(station.level)}</span>
        </button>
      ))}
    </div>
  )
}

interface StationCardProps {
  station: Detail
  onWatch(isWatched: boolean): unknown
  onMeasure(): unknown
}

/** One station in full. */
export function StationCard({ station, onWatch, onMeasure }: StationCardProps): ReactNode {
  return (
    <>
      <div className="row spread">
        <strong>{station.name}</strong>
        <FloodBadge station={station} />
      </div>
      <Figure>{metres(station.level)}</Figure>
      <LineChart values={station.trend} width="100%" height={56} />
      <Switch label="Watch this station" checked={station.isWatched} onChange={onWatch} />
      <Button onClick={() => onMeasure()}>Measure again</Button>
    </>
  )
}
