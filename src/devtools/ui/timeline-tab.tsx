/** @jsxRuntime classic */
import React, { useState, type CSSProperties, type ReactElement } from 'react'
import { burstsOf, type Burst } from '../model/bursts'
import { searchFor } from '../model/entries'
import type { Span } from '../model/history'
import { counted, duration, timeOfDay } from './format'
import { List } from './list'
import { Badge, Empty, Facts, Search } from './parts'
import type { TabProps } from './use-moment'

/** The shortest time that a burst's axis covers, so that a quick load looks quick. */
const SHORTEST_AXIS = 500

/** A waterfall of loads and writes, with the newest burst on top. */
export function TimelineTab({ inspector, moment }: TabProps): ReactElement {
  const [search, setSearch] = useState('')
  const [selected, setSelected] = useState<number>()
  const now = moment.elapsed
  const isFound = searchFor(search)
  const { spans } = inspector.history
  const found = spans.filter((span) =>
    isFound(`${span.label} ${span.why} ${span.outcome}`.toLowerCase()),
  )
  const rows = burstsOf(found, now).flatMap((burst) =>
    burst.spans.map((span) => ({ key: span.key, span, burst })),
  )
  const current = rows.find((row) => row.key === selected)

  return (
    <>
      <div className="toolbar">
        <Search label="Search loads and their causes" value={search} onChange={setSearch} />
        <button className="button" onClick={() => inspector.clearHistory()}>
          Clear
        </button>
      </div>
      <div className="split below">
        {rows.length ? (
          <List
            label="Loads and writes"
            rows={rows}
            selected={current}
            onSelect={(row) => setSelected(row.key)}
            attributesOf={({ span, burst }) => ({
              className: span === burst.spans[0] ? 'row span first' : 'row span',
            })}
          >
            {({ span, burst }) => (
              <>
                <span className="time muted">
                  {span === burst.spans[0] && timeOfDay(span.start)}{' '}
                </span>
                <span
                  className="code cut"
                  style={{ paddingLeft: Math.min(span.depth, 6) * 10 }}
                  title={span.label}
                >
                  {span.depth > 0 && <span className="muted">↳ </span>}
                  {span.label}{' '}
                </span>
                <span className="why cut muted" title={span.why}>
                  {span.why}{' '}
                </span>
                <Bar span={span} burst={burst} now={now} />
                <span className="figure">{duration(lengthOf(span, now))} </span>
                <span className="outcome">
                  <Badge>{span.outcome}</Badge>
                  {span.retries.length > 0 && (
                    <span
                      className="muted"
                      role="img"
                      aria-label={counted(span.retries.length, 'retry', 'retries')}
                    >
                      ↻{span.retries.length}
                    </span>
                  )}
                </span>
              </>
            )}
          </List>
        ) : spans.length ? (
          <Empty title="No load matches">Change the search.</Empty>
        ) : (
          <Empty title="Nothing yet">Each load and write appears here, with why it began.</Empty>
        )}
        {current && <SpanDetails span={current.span} now={now} />}
      </div>
    </>
  )
}

function lengthOf({ start, end }: Span, now: number): number {
  return Math.max(0, (end ?? now) - start)
}

/** A span on its burst's axis. A failed attempt is a red mark, and the wait after it a gap. */
function Bar({ span, burst, now }: { span: Span; burst: Burst; now: number }): ReactElement {
  const axis = Math.max(burst.end - burst.start, SHORTEST_AXIS)
  const { start, end = now, retries, outcome } = span
  const place = (from: number, to: number): CSSProperties => ({
    left: `${((from - burst.start) / axis) * 100}%`,
    width: `${(Math.max(0, Math.min(to, end) - from) / axis) * 100}%`,
  })
  const isWrite = span.entry === undefined && (outcome === 'running' || outcome === 'done')
  return (
    <span className="track">
      <span className="bar" data-tone={isWrite ? 'write' : outcome} style={place(start, end)} />
      {retries.map(({ at, delay }, index) => (
        <span key={index} className="wait" style={place(at, at + delay)} />
      ))}
    </span>
  )
}

function SpanDetails({ span, now }: { span: Span; now: number }): ReactElement {
  const { label, why, outcome, note, retries, needs, start } = span
  return (
    <div className="details" role="group" aria-label="Details" tabIndex={0}>
      <div className="title">
        <strong className="code">{label}</strong>
        <Badge>{outcome}</Badge>
      </div>
      <Facts
        facts={{
          Why: why,
          Time: `${duration(lengthOf(span, now))}, from ${timeOfDay(start)}`,
          Ended: note,
          Loaded: needs.join(', '),
          Retries:
            retries.length > 0 &&
            retries.map(({ at, delay, error }, index) => (
              <div key={index}>
                At {duration(at - start)}, before a wait of {duration(delay)}: {error}
              </div>
            )),
        }}
      />
    </div>
  )
}
