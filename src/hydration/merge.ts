// Whose data an entry keeps. The two clocks may be hours apart and the page may be hours old, so a
// server's stamp is only compared with another server stamp, or with that of restored data.

import { admit } from '../cache/admit'
import { changesSince } from '../cache/changes'
import { link } from '../cache/graph'
import { isUnused, retire, schedule, timeOf } from '../cache/lifetime'
import type { Entry } from '../cache/model'
import { guard } from '../cache/notify'
import { isOutdated } from '../cache/policy'
import type { Session } from '../cache/session'
import { isEqual } from '../cache/share'
import { invalidate } from '../cache/transitions'
import { wallTime } from '../shared/clock'
import { ledgerOf } from './ledger'
import type { DehydratedEntry } from './state'

/** However short its `gcTime`, an entry waits this long for its part of the page to hydrate. */
export const HYDRATION_TIME = 30_000

/** Whether a server has already sent something newer for this entry. */
export function isSuperseded(entry: Entry, { updatedAt }: DehydratedEntry): boolean {
  return updatedAt < (ledgerOf(entry.cache).offers.get(entry)?.stamp ?? -Infinity)
}

/** Whether a server's list has fewer pages than ours, which then reloads at its own depth instead. */
function isShallower(theirs: unknown, ours: unknown): boolean {
  const depthOf = (data: unknown): number => Number(Object(data).cursors?.length)
  return depthOf(theirs) < depthOf(ours)
}

/** Whether data that the server loaded at `stamp` may predate a write or an invalidation made here. */
function mayLackChange(entry: Entry, stamp: number): boolean {
  /** How far the two clocks may differ unnoticed. */
  const MARGIN = 60_000
  const { cache } = entry
  const loadedAt = stamp - ledgerOf(cache).lead - MARGIN
  // A stamp from the future shows that they differ by more, and so says nothing.
  const changes = changesSince(cache, loadedAt > wallTime() ? -Infinity : loadedAt)
  return changes.some(({ test }) => guard(cache, () => test(entry)))
}

/** Takes a server's data if it is known to be newer. If the order is unknown, the entry reloads. */
export function merge(entry: Entry, incoming: DehydratedEntry, session: Session): void {
  const { cache, base } = entry
  const { data, updatedAt: stamp, invalid } = incoming
  const { offers } = ledgerOf(cache)
  const last = offers.get(entry)
  if (isSuperseded(entry, incoming)) return

  const isFromServer = !!last && last.taken === base && last.stamp === entry.updatedAt
  // Stored data has only a browser's stamp, but is most likely from an earlier visit.
  const isNewer = isFromServer
    ? stamp > last.stamp
    : entry.origin.source === 'storage' && base === entry.origin.loaded && stamp > entry.updatedAt!
  // Under an optimistic edit, the server's data may or may not include that edit.
  if (base === undefined || (isNewer && !entry.overlay && !isShallower(data, base))) {
    const wasOutdated = isOutdated(entry)
    admit(entry, data, { kind: 'copy', source: 'server', session, updatedAt: stamp })
    offers.set(entry, { stamp, taken: entry.base })
    if (!wasOutdated && (invalid || isOutdated(entry) || mayLackChange(entry, stamp)))
      invalidate([entry])
  } else if (isFromServer || stamp !== last?.stamp) {
    if (stamp !== last?.stamp) offers.set(entry, { stamp })
    if (!isEqual(base, data)) invalidate([entry])
  }
}

/** Restores what an entry read through `load()`, so that a change of those still reaches it. */
export function linkSources(entry: Entry, { sources = [] }: DehydratedEntry): void {
  const { cache } = entry
  // A load under way is making links of its own.
  if (entry.load) return
  for (const id of sources) {
    const source = cache.entries.get(id)
    if (!source || entry.sources?.has(source)) continue
    guard(cache, () => {
      link(entry, source, false)
      retire(source)
    })
  }
}

/** Starts the countdown to eviction of an entry that nobody reads yet. */
export function keepForHydration(entry: Entry): void {
  retire(entry)
  if (isUnused(entry)) {
    schedule(entry, Math.max(entry.dueAt!, timeOf(entry.cache) + HYDRATION_TIME))
  }
}
