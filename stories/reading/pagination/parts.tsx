import type { ReactNode } from 'react'
import { metres } from '../../river'
import { Button, Spinner } from '../../ui'
import type { Reading } from './api'

const signed = new Intl.NumberFormat('en', { signDisplay: 'exceptZero', maximumFractionDigits: 0 })

/** One page of readings. */
export function ReadingsTable({ rows }: { rows: Reading[] }): ReactNode {
  return (
    <div className="stack tight">
      <h2>Readings at Alder Bridge</h2>
      <table className="table">
        <thead>
          <tr>
            <th>Time</th>
            <th>Level</th>
            <th>Change</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ time, level, change }) => (
            <tr key={time}>
              <td>{time}</td>
              <td>{metres(level)}</td>
              <td className="muted">{signed.format(change * 100)} cm</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}

interface PagerProps {
  page: number
  pages?: number
  busy: boolean
  onChange(page: number): void
}

/** Buttons to the page before and the page after. */
export function Pager({ page, pages, busy, onChange }: PagerProps): ReactNode {
  return (
    <nav className="row spread" aria-label="Pages">
      <Button disabled={page === 1} onClick={() => onChange(page - 1)}>
        Previous
      </Button>
      <span className="row muted">
        Page {page} {pages && `of ${pages}`}
        {busy && <Spinner label="Loading the page" />}
      </span>
      <Button disabled={!pages || page >= pages} onClick={() => onChange(page + 1)}>
        Next
      </Button>
    </nav>
  )
}
