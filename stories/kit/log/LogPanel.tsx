import { useEffect, useState, type ReactNode } from 'react'
import { Badge, type Tone } from '../../ui'
import { useStore } from '../store'
import './log.css'
import { isUnderWay, type LoggedRequest, type RequestLog } from './request-log'
import { layOut, type Bar } from './timeline'

const TONES: Record<LoggedRequest['state'], Tone> = {
  pending: 'accent',
  open: 'accent',
  done: 'good',
  failed: 'bad',
  aborted: 'warn',
}

/** The requests that the story has made, newest first, each with a bar for when it ran. */
export function LogPanel({ log }: { log: RequestLog }): ReactNode {
  const requests = useStore(log.rows)
  const now = useClock(requests.some(isUnderWay))
  return (
    <section className="panel" aria-label="Request log">
      <div className="panel-head">
        <h2>Requests</h2>
        <span>{summarise(requests)}</span>
      </div>
      {requests.length === 0 ? (
        <p className="panel-body muted">None yet.</p>
      ) : (
        <ol className="log" tabIndex={0} aria-label="Requests, newest first">
          {layOut(requests, now)
            .reverse()
            .map((bar) => (
              <Row key={bar.request.id} {...bar} />
            ))}
        </ol>
      )}
    </section>
  )
}

function Row({ request, duration, offset, width }: Bar): ReactNode {
  const { method, path, state, status, retry, subscribers = 0 } = request
  return (
    <li data-tone={TONES[state]}>
      <code>
        <span className="muted">{method}</span> {path}
      </code>
      <Badge tone={TONES[state]}>
        {state === 'done' || state === 'failed' ? (status ?? state) : state}
      </Badge>
      <span className="log-track">
        <span style={{ left: `${offset * 100}%`, width: `${width * 100}%` }} />
      </span>
      <span className="log-time">{Math.round(duration)} ms</span>
      {(subscribers > 1 || retry > 0) && (
        <span className="log-notes">
          {retry > 0 && <Badge>retry {retry}</Badge>}
          {subscribers > 1 && <Badge tone="accent">{subscribers} subscribers, 1 request</Badge>}
        </span>
      )}
    </li>
  )
}

function summarise(requests: LoggedRequest[]): string {
  const aborted = requests.filter(({ state }) => state === 'aborted').length
  const retried = requests.filter(({ retry }) => retry > 0).length
  return [
    `${requests.length} sent`,
    aborted && `${aborted} aborted`,
    retried && `${retried} retried`,
  ]
    .filter(Boolean)
    .join(' · ')
}

function useClock(running: boolean): number {
  const [now, setNow] = useState(0)
  useEffect(() => {
    if (!running) return
    const timer = setInterval(() => setNow(performance.now()), 80)
    return () => clearInterval(timer)
  }, [running])
  return now
}
