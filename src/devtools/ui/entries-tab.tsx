/** @jsxRuntime classic */
import React, { useMemo, type ReactElement } from 'react'
import type { Entry } from '../../cache'
import { hasOwnHeaders } from '../../client'
import { listEntries, ORDERS, rowOf, STATES, type EntryFilter } from '../model/entries'
import { EntryDetails } from './entry-details'
import { age, counted } from './format'
import { List } from './list'
import { Badge, Empty, Icon, Search } from './parts'
import type { TabProps } from './use-moment'

interface EntriesTabProps extends TabProps {
  filter: EntryFilter
  onFilter(filter: EntryFilter): void
  /** The serial of the entry whose details are shown. */
  selected: number | undefined
  onSelect(serial: number): void
  onShowEntry(entry: Entry): void
}

/** The cache's entries, beside the details of one. */
export function EntriesTab(props: EntriesTabProps): ReactElement {
  const { inspector, moment, filter, onFilter, selected, onSelect, onShowEntry } = props
  const { cache, catalog, forcing } = inspector
  const { rows, counts, current } = useMemo(() => {
    const list = listEntries(cache, catalog, filter)
    const listed = list.rows.find((row) => row.key === selected)
    if (listed || selected === undefined) return { ...list, current: listed }
    // Its details stay when an action takes it out of the filter.
    const entry = [...cache.entries.values()].find((one) => catalog.cardOf(one).serial === selected)
    return { ...list, current: entry && rowOf(catalog, entry) }
    // eslint-disable-next-line react-hooks/exhaustive-deps -- The cache changes in place, and `moment` says when.
  }, [cache, catalog, filter, selected, moment])

  return (
    <>
      <div className="toolbar">
        <Search
          label="Search URLs, keys and tags"
          value={filter.search}
          onChange={(search) => onFilter({ ...filter, search })}
        />
        <div className="chips" role="group" aria-label="Show only">
          {STATES.map((state) => (
            <button
              key={state}
              className="chip"
              data-tone={state}
              aria-pressed={filter.state === state}
              onClick={() =>
                onFilter({ ...filter, state: filter.state === state ? undefined : state })
              }
            >
              {state} <b>{counts[state].toLocaleString('en')}</b>
            </button>
          ))}
        </div>
        <select
          aria-label="Order"
          value={filter.order}
          onChange={(event) =>
            onFilter({ ...filter, order: event.target.value as EntryFilter['order'] })
          }
        >
          {Object.keys(ORDERS).map((order) => (
            <option key={order}>{order}</option>
          ))}
        </select>
      </div>
      <div className="split">
        {rows.length ? (
          <List
            label="Entries"
            rows={rows}
            selected={current}
            onSelect={(row) => onSelect(row.key)}
          >
            {({ entry, card, state, subscribers, disabled }) => (
              <>
                <span className="state">
                  <Badge>{state}</Badge>
                </span>
                <span
                  className={subscribers ? 'code cut grow' : 'code cut grow muted'}
                  title={card.label}
                >
                  {card.label}
                </span>
                {forcing.stateOf(entry) && <Badge>forced</Badge>}
                {subscribers > 0 && disabled === subscribers && <Badge>disabled</Badge>}
                {entry.overlay && <Badge tone="write">optimistic</Badge>}
                {hasOwnHeaders(entry.id) && <Badge>headers</Badge>}
                <span className="figure">
                  {entry.updatedAt !== undefined && age(moment.wall - entry.updatedAt)}
                </span>
                <span
                  className="figure subscribers"
                  role="img"
                  aria-label={counted(subscribers, 'subscriber')}
                  title={counted(subscribers, 'subscriber')}
                >
                  <Icon name="subscriber" /> {subscribers}
                </span>
              </>
            )}
          </List>
        ) : cache.entries.size ? (
          <Empty title="No entry matches">Change the search or the state.</Empty>
        ) : (
          <Empty title="The cache is empty">Entries appear here as the app reads data.</Empty>
        )}
        {current && (
          <EntryDetails
            key={current.key}
            inspector={inspector}
            moment={moment}
            row={current}
            onShowEntry={onShowEntry}
          />
        )}
      </div>
    </>
  )
}
