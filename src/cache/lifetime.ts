import { wallTime } from '../shared/clock'
import { after } from '../shared/timer'
import { unlink } from './graph'
import {
  NO_FAILURES,
  NO_ORIGIN,
  type Cache,
  type Entry,
  type EntryState,
  type Source,
  type Subscriber,
} from './model'
import { emit, requestReview } from './notify'
import { announceUse } from './plugins'
import { isEvictable, loaderOf, setting } from './policy'
import { join, leave } from './ring'
import { addTerms, index, tagTerm, unindex } from './terms'

/** The entry with this id, made if need be. The caller attaches a subscriber to it or retires it. */
export function open(cache: Cache, id: string, query: Source): Entry {
  let entry: EntryState | undefined = cache.entries.get(id)
  if (!entry) {
    entry = {
      cache,
      id,
      url: query.key ? undefined : id.includes('#') ? id.split('#')[0] : id,
      key: query.key,
      subscribers: new Set(),
      data: undefined,
      base: undefined,
      updatedAt: undefined,
      origin: NO_ORIGIN,
      outdatedTick: 0,
      error: undefined,
      failures: NO_FAILURES,
      load: undefined,
      queued: undefined,
      pauses: 0,
      askedTick: 0,
      answeredTick: 0,
      hasAborted: false,
      revision: ++cache.clock,
      settledAt: 0,
      gcTime: -1,
      dueAt: undefined,
      previous: undefined,
      next: undefined,
    }
    cache.entries.set(id, entry)
    index(entry)
  }
  for (const tag of query.tags ?? []) {
    if (entry.tags?.includes(tag)) continue
    entry.tags = [...(entry.tags ?? []), tag]
    addTerms(entry, [tagTerm(tag)])
  }
  announceUse(entry, query)
  return entry
}

/** Makes only an entry's id and tags find it, and those of its terms that begin with `kept`. */
export function dropTerms(entry: EntryState, kept?: string): void {
  const others = [...(entry.terms ?? [])].filter((term) => kept && term.startsWith(kept))
  unindex(entry)
  entry.terms = new Set([...others, ...(entry.tags ?? []).map(tagTerm)])
  index(entry)
}

/** Adds a subscriber, or takes note of its new options. */
export function attach(entry: EntryState, subscriber: Subscriber): void {
  const { cache, load } = entry
  // load ── invalidate with `reload: false` ── a new subscriber, whom that reply will not do
  if (
    load &&
    entry.outdatedTick > load.startTick &&
    !entry.recheck &&
    !entry.subscribers.has(subscriber)
  ) {
    entry.queued ??= { reason: 'invalidate', isFollowUp: true }
  }
  entry.subscribers.add(subscriber)
  entry.gcTime = Math.max(entry.gcTime, setting(cache, subscriber, 'gcTime')!)
  if (!entry.polled && setting(cache, subscriber, 'refetchInterval')) {
    entry.polled = true
    // Otherwise the first poll would be overdue at once, and overtake a hook's `debounce`.
    entry.settledAt = timeOf(cache)
  }
  if (entry.polled) requestReview(entry)
  pin(entry)
  trim(cache)
}

/** Removes a subscriber. Its load is aborted only at the review, so StrictMode's remount keeps it. */
export function detach(entry: Entry, subscriber: Subscriber): void {
  entry.subscribers.delete(subscriber)
  if (!loaderOf(entry) || entry.polled) requestReview(entry)
}

/** Stops an entry's countdown to eviction. */
export function pin(entry: EntryState): void {
  if (leave(entry)) entry.dueAt = undefined
}

/** Starts an entry's countdown to eviction afresh, unless something needs it. */
export function retire(entry: Entry): void {
  const { cache } = entry
  pin(entry)
  if (!isEvictable(entry) || cache.entries.get(entry.id) !== entry) return
  if (entry.data === undefined && !entry.error) return evict(entry)
  join(cache.unused, entry)
  // An entry that never had a subscriber has no gcTime of its own.
  schedule(entry, timeOf(cache) + (entry.gcTime < 0 ? cache.config.gcTime! : entry.gcTime))
  trim(cache)
}

/** Whether an entry's countdown to eviction is running. */
export function isUnused(entry: Entry): boolean {
  return !!entry.next
}

/** Notes a read of an entry, which moves it to the back of the line for `maxEntries`. */
export function touch(entry: Entry): void {
  if (leave(entry)) join(entry.cache.unused, entry)
}

function evict(entry: Entry): void {
  const { cache } = entry
  cache.entries.delete(entry.id)
  leave(entry)
  unindex(entry)
  unlink(entry)
  emit(cache, { type: 'evict', entry })
}

function trim({ entries, config, unused }: Cache): void {
  while (entries.size > config.maxEntries && unused.next !== unused) evict(unused.next as Entry)
}

/** The time by which polls and evictions are planned. Unlike the wall clock, it never goes back. */
export function timeOf(cache: Cache): number {
  const now = wallTime()
  cache.lag += Math.max(cache.lastWallTime - now, 0)
  return (cache.lastWallTime = now) + cache.lag
}

/** Sets when an entry is next polled or evicted. */
export function schedule(entry: EntryState, dueAt: number): void {
  entry.dueAt = dueAt
  if (dueAt < entry.cache.wakeAt) setTimer(entry.cache, dueAt)
}

/**
 * Sets the client's one timer. It runs only under a mounted provider: on a server it would keep
 * each request's client alive, so there the client's next use evicts what is due.
 */
export function setTimer(cache: Cache, wakeAt: number): void {
  cache.stopTimer?.()
  cache.wakeAt = wakeAt
  const wake = (): void => {
    cache.lag += Math.max(wakeAt - timeOf(cache), 0)
    sweep(cache, Math.max(wakeAt, timeOf(cache)))
  }
  cache.stopTimer = cache.mounts ? after(wakeAt - timeOf(cache), wake, true) : undefined
}

/** Evicts or polls the entries that are due. */
export function sweep(cache: Cache, now = timeOf(cache)): void {
  if (now < cache.wakeAt) return
  let next = (cache.wakeAt = Infinity)
  for (const entry of cache.entries.values() as Iterable<EntryState>) {
    const { dueAt = Infinity } = entry
    if (dueAt > now) next = Math.min(next, dueAt)
    else if (isUnused(entry)) evict(entry)
    else {
      entry.dueAt = 0
      requestReview(entry)
    }
  }
  // A sweep reads every entry, so a large cache sweeps less often: 78 ms apart at 10,000 entries.
  setTimer(cache, Math.min(cache.wakeAt, Math.max(next, now + (cache.entries.size >> 7))))
}
