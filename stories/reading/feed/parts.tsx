import type { ReactNode } from 'react'
import type { Report } from './api'
import './feed.css'

/** A titled box that scrolls. */
export function Scroller({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="stack tight">
      <h2>Today in the basin</h2>
      <div className="feed" role="group" aria-label="Reports" tabIndex={0}>
        {children}
      </div>
    </div>
  )
}

/** Reports, one to a line. */
export function ReportList({ reports }: { reports: Report[] }): ReactNode {
  return (
    <ul className="list">
      {reports.map(({ id, time, station, text }) => (
        <li key={id}>
          <time className="muted">{time}</time>
          <strong className="grow">{station}</strong>
          <span>{text}</span>
        </li>
      ))}
    </ul>
  )
}
