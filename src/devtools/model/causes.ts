import { isEnabled, type Entry, type LoadReason } from '../../cache'
import { writesOf } from '../../writes'
import { writeLabel, type Catalog } from './catalog'

/** Who made an entry stale. */
interface Invalidation {
  /** A write, or the panel. Otherwise it was the app's own call. */
  by: string | undefined
  /** What the entry was built on. The next load forgets that before it is announced. */
  sources: Entry[]
  hasLoaded?: boolean
}

const PANEL = 'the devtools'

/** Works out why loads begin and end. */
export class Causes {
  private readonly invalidations = new WeakMap<Entry, Invalidation>()
  private isPanelActing = false

  constructor(private readonly catalog: Catalog) {}

  /** Runs an action of the panel, so that what it sets off is not put down to the app. */
  asPanel(action: () => void): void {
    this.isPanelActing = true
    try {
      action()
    } finally {
      this.isPanelActing = false
    }
  }

  /** Call when an entry is invalidated or removed. */
  noteInvalidation(entry: Entry): void {
    const { settling } = writesOf(entry.cache)
    const last = this.invalidations.get(entry)
    let by = last?.hasLoaded ? undefined : last?.by
    if (this.isPanelActing) by = PANEL
    else if (settling) by = settling.name ? `the write ${settling.name}` : writeLabel(settling)
    this.invalidations.set(entry, { by, sources: [...(entry.sources ?? [])] })
  }

  /** Call when a load has brought data. */
  forget(entry: Entry): void {
    this.invalidations.delete(entry)
  }

  /** Why the entry's current load began. `parent` names the load that asked for it. */
  ofLoad(entry: Entry, reason: LoadReason, parent: string | undefined): string {
    const invalidation = this.invalidations.get(entry)
    const { by, sources = [], hasLoaded } = invalidation ?? {}
    if (invalidation) invalidation.hasLoaded = true
    const after = by && !hasLoaded ? `, after ${by} invalidated it` : ''

    switch (reason) {
      case 'mount':
        return `A component mounted${after}`
      case 'fetch':
        return `fetch() or prefetch()${after}`
      case 'page':
        return 'One more page'
      case 'load':
        return `load() in ${parent ?? 'another query'}${after}`
      case 'refetch':
        return this.isPanelActing ? `Reloaded by ${PANEL}` : 'refetch()'
      case 'invalidate':
        return `Invalidated by ${by ?? 'invalidate()'}`
      case 'dependency':
        return `${this.lastChanged(sources)} changed${by ? `, after ${by}` : ''}`
      case 'focus':
        return 'The page regained focus'
      case 'reconnect':
        // A probe leaves the entry paused.
        return entry.pauses ? 'Another try while offline' : 'The network came back'
      case 'poll':
        return 'Poll'
      case 'reset':
        return by === PANEL ? `Removed by ${PANEL}` : 'Removed or cleared while in use'
    }
  }

  /** Why the entry's last load, begun at `startTick` by the cache's clock, was aborted. */
  ofAbort(entry: Entry, startTick: number): string {
    if (this.isPanelActing) return `Stopped by ${PANEL}`
    if (entry.wipedTick! > startTick) return 'It was removed or cleared, or the user changed'
    if (entry.load) return 'A newer load took its place'
    if (!entry.subscribers.size) return 'Its last subscriber left'
    if (
      !entry.queued &&
      ![...entry.subscribers].some((subscriber) => isEnabled(entry.cache, subscriber))
    ) {
      return 'Its subscribers are disabled'
    }
    if (entry.queued) return 'Its reply would have been out of date'
    return entry.overlay ? 'An optimistic edit holds it back' : 'Cancelled, or its data was set'
  }

  private lastChanged(sources: Entry[]): string {
    const [latest] = [...sources].sort((a, b) => b.revision - a.revision)
    return latest ? this.catalog.cardOf(latest).label : 'A query that it loads'
  }
}
