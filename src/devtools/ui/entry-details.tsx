/** @jsxRuntime classic */
import React, { useMemo, type ReactElement, type ReactNode } from 'react'
import type { Entry } from '../../cache'
import { layersOf } from '../../writes'
import { writeLabel } from '../model/catalog'
import type { EntryRow } from '../model/entries'
import { DataTree } from './data-tree'
import { age, counted } from './format'
import { Badge, Facts } from './parts'
import type { TabProps } from './use-moment'

interface EntryDetailsProps extends TabProps {
  row: EntryRow
  onShowEntry(entry: Entry): void
}

const MOST_LINKS = 12

/** One entry: what can be done to it, how it stands, and its data. */
export function EntryDetails({
  inspector,
  moment,
  row,
  onShowEntry,
}: EntryDetailsProps): ReactElement {
  const { entry, card, state, subscribers, disabled } = row
  const { data, base, error, updatedAt, dueAt } = entry
  const query = card.lastRead?.query
  const forced = inspector.forcing.stateOf(entry)
  const lastLoad = inspector.history.spans.filter((span) => span.entry === card.serial).pop()
  const due = !!dueAt && dueAt < Infinity && `in ${age(dueAt - moment.wall)}`
  const roots = useMemo(
    () => ({
      ...(error && { error }),
      data,
      ...(base !== data && { base }),
      ...(query && { query }),
    }),
    [data, base, error, query],
  )

  const links = (entries: Entry[]): ReactNode =>
    entries.length > 0 && (
      <>
        {entries.slice(0, MOST_LINKS).map((other) => {
          const { serial, label } = inspector.catalog.cardOf(other)
          return (
            <button key={serial} className="link code" onClick={() => onShowEntry(other)}>
              {label}
            </button>
          )
        })}
        {entries.length > MOST_LINKS && `and ${entries.length - MOST_LINKS} more`}
      </>
    )

  return (
    <div className="details" role="group" aria-label="Details">
      <div className="title">
        <strong className="code">{card.label}</strong>
        <Badge>{state}</Badge>
      </div>
      <div className="actions">
        <button
          className="button"
          disabled={!query}
          title={query ? undefined : 'No query has read this entry since the devtools mounted'}
          onClick={() => inspector.reload(entry)}
        >
          Reload
        </button>
        <button className="button" onClick={() => inspector.invalidate(entry)}>
          Invalidate
        </button>
        <button className="button" onClick={() => inspector.remove(entry)}>
          Remove
        </button>
        {(['loading', 'error'] as const).map((state) => (
          <button
            key={state}
            className="button"
            aria-pressed={forced === state}
            onClick={() => inspector.toggleForced(entry, state)}
          >
            Force {state}
          </button>
        ))}
      </div>
      <Facts
        facts={{
          Updated: updatedAt === undefined ? 'Never' : `${age(moment.wall - updatedAt)} ago`,
          'Read by':
            counted(subscribers, 'subscriber') + (disabled ? `, ${disabled} disabled` : ''),
          [!subscribers ? 'Evicted' : state === 'paused' ? 'Next try' : 'Next poll']: due,
          'Last load': lastLoad?.why,
          Failures: entry.failures.loads > 1 && `${entry.failures.loads} in a row`,
          Tags: entry.tags?.join(', '),
          'Edited by': layersOf(entry)
            .map(({ write }) => writeLabel(write))
            .join(', '),
          Loads: links([...(entry.sources ?? [])]),
          'Loaded by': links([...(entry.dependents?.keys() ?? [])]),
        }}
      />
      <DataTree label="Contents" roots={roots} closed={['base', 'query']} />
    </div>
  )
}
