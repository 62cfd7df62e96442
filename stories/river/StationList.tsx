import type { ReactNode } from 'react'
import { Badge, LineChart } from '../ui'
import './station-list.css'
import { metres, type Station } from './stations'

interface StationListProps {
  stations: Station[]
  /** Writes a level as text. */
  format?: (level: number) => string
  trends?: boolean
}

/** Stations, each with its trend, its level and how near that is to a flood. */
export function StationList({
  stations,
  format = metres,
  trends = true,
}: StationListProps): ReactNode {
  return (
    <ul className="list stations" aria-label="Stations">
      {stations.map((station) => (
        <li key={station.id}>
          <span className="grow">
            <strong>{station.name}</strong>
            <small className="muted">River {station.river}</small>
          </span>
          {trends && <LineChart values={station.trend} width="18%" height={28} />}
          <span className="station-level">{format(station.level)}</span>
          <FloodBadge station={station} />
        </li>
      ))}
    </ul>
  )
}

/** Whether a station is in flood, near it, or neither. */
export function FloodBadge({ station: { level, floodLevel } }: { station: Station }): ReactNode {
  if (level >= floodLevel) return <Badge tone="bad">Flood</Badge>
  if (level >= floodLevel * 0.85) return <Badge tone="warn">High</Badge>
  return <Badge tone="good">Normal</Badge>
}
