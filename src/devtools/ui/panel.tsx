/** @jsxRuntime classic */
import React, { useState, type KeyboardEvent, type ReactElement, type ReactNode } from 'react'
import type { Entry, Session } from '../../cache'
import { userOf } from '../../users'
import { writesOf } from '../../writes'
import type { EntryFilter } from '../model/entries'
import type { Inspector } from '../model/inspector'
import { EntriesTab } from './entries-tab'
import { Badge, Icon, Logo } from './parts'
import { TimelineTab } from './timeline-tab'
import { useMoment } from './use-moment'
import { WritesTab } from './writes-tab'

interface PanelProps {
  inspector: Inspector
  takesFocus?: boolean
  onClose?: () => void
  children?: ReactNode
}

const TABS = ['Entries', 'Timeline', 'Writes'] as const
type Tab = (typeof TABS)[number]

const NO_FILTER: EntryFilter = { search: '', state: undefined, order: 'In use first' }

const USER_TONES = { known: 'fresh', assumed: 'stale', pending: 'loading' }

/** Who the client works for. It reads the session, since `getUser` would make the client ask. */
function User({ session }: { session: Session }): ReactElement | null {
  const { id, status } = userOf(session)
  if (id === undefined && status === 'known') return null
  const name = id === null ? 'Guest' : `User ${id ?? ''}`
  return (
    <span className="user" role="group" aria-label="User" title={`${name} (${status})`}>
      <span>{name}</span>
      <Badge tone={USER_TONES[status]}>{status}</Badge>
    </span>
  )
}

/** The tabs, and what applies to the whole client. */
export function Panel({ inspector, takesFocus, onClose, children }: PanelProps): ReactElement {
  const [tab, setTab] = useState<Tab>('Entries')
  const [filter, setFilter] = useState(NO_FILTER)
  const [selected, setSelected] = useState<number>()
  const { cache, history, forcing, catalog } = inspector
  const hasGrowingBar = tab !== 'Entries' && history.spans.some((span) => span.end === undefined)
  const moment = useMoment(inspector, hasGrowingBar ? 100 : 500)

  const counts = {
    Entries: cache.entries.size,
    Timeline: history.spans.length,
    Writes: writesOf(cache).pending.length,
  }
  const showEntry = (entry: Entry): void => {
    setFilter({ ...NO_FILTER, order: filter.order })
    setSelected(catalog.cardOf(entry).serial)
    setTab('Entries')
  }
  const moveTab = (event: KeyboardEvent): void => {
    const at = TABS.indexOf(tab)
    const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key]
    if (to === undefined) return
    event.preventDefault()
    const index = (to + TABS.length) % TABS.length
    setTab(TABS[index]!)
    event.currentTarget.querySelectorAll('button')[index]!.focus()
  }

  return (
    <section className="panel" aria-label="react-freshet devtools">
      <div className="head">
        <span className="brand">
          <Logo size={20} /> <span className="wide">react-freshet</span>
        </span>
        <div className="tabs" role="tablist" aria-label="Views" onKeyDown={moveTab}>
          {TABS.map((name) => (
            <button
              key={name}
              role="tab"
              aria-selected={name === tab}
              tabIndex={name === tab ? 0 : -1}
              autoFocus={takesFocus && name === tab}
              onClick={() => setTab(name)}
            >
              {name} <span className="count">{counts[name].toLocaleString('en')}</span>
            </button>
          ))}
        </div>
        <User session={cache.session} />
        {forcing.size > 0 && (
          <button
            className="button wide"
            data-tone="forced"
            onClick={() => inspector.releaseForced()}
          >
            Undo {forcing.size} forced
          </button>
        )}
        <button
          className="button"
          aria-label="Simulate offline"
          aria-pressed={inspector.isOffline}
          onClick={() => inspector.toggleOffline()}
        >
          <Icon name="offline" /> <span className="wide">Simulate offline</span>
        </button>
        {onClose && (
          <button className="button plain" aria-label="Close the devtools" onClick={onClose}>
            <Icon name="close" />
          </button>
        )}
      </div>
      <div className="body" role="tabpanel" aria-label={tab}>
        {tab === 'Entries' && (
          <EntriesTab
            inspector={inspector}
            moment={moment}
            filter={filter}
            onFilter={setFilter}
            selected={selected}
            onSelect={setSelected}
            onShowEntry={showEntry}
          />
        )}
        {tab === 'Timeline' && <TimelineTab inspector={inspector} moment={moment} />}
        {tab === 'Writes' && <WritesTab inspector={inspector} moment={moment} />}
      </div>
      {children}
    </section>
  )
}
