import { wallTime } from '../shared/clock'
import type { Cache, Entry, Subscriber } from './model'
import type { LoadOptions } from './settings'

/** One option's value for a subscriber. Looked up when needed, so that no render merges objects. */
export function setting<Name extends keyof LoadOptions>(
  cache: Cache,
  subscriber: Pick<Subscriber, 'query' | 'options'>,
  name: Name,
): LoadOptions[Name] {
  return subscriber.options?.[name] ?? subscriber.query[name] ?? cache.config[name]
}

/** Whether a load is under way, or begins in this tick. */
export function isPending(entry: Entry): boolean {
  return !!(entry.load || entry.queued)
}

/** Whether a load is pending, other than the probe of a paused entry. */
export function isFetching(entry: Entry): boolean {
  return isPending(entry) && !entry.pauses
}

/**
 * A test of whether the wait for an entry's current data is over: a load that nothing so far has
 * outdated has ended, or none is left. Later invalidations cannot prolong it without end.
 */
export function settlementOf(entry: Entry): () => boolean {
  const { load, cache } = entry
  const since = load && !entry.queued ? load.startTick : cache.clock
  return () => !isPending(entry) || entry.askedTick >= since
}

/** Whether a subscriber causes loads, rather than only showing what is cached. */
export function isEnabled(cache: Cache, subscriber: Omit<Subscriber, 'notify'>): boolean {
  return subscriber.isAsking || (setting(cache, subscriber, 'enabled') ?? true)
}

/** The subscriber for which an entry loads, if it has one that is enabled. */
export function loaderOf(entry: Entry): Subscriber | undefined {
  for (const subscriber of entry.subscribers)
    if (isEnabled(entry.cache, subscriber)) return subscriber
}

/** Whether a load is pending, or waits for the network. */
export function isBusy(entry: Entry): boolean {
  return isPending(entry) || entry.pauses > 0
}

/** Whether an entry has changed on the server, or may have, since the load of its data began. */
export function isOutdated(entry: Entry): boolean {
  return entry.outdatedTick > entry.origin.startTick
}

/** Whether an entry is outdated, unless it is a guess whose refetch is planned. */
function owesRefetch(entry: Entry): boolean {
  return isOutdated(entry) && (isPending(entry) || !entry.recheck?.isWaiting)
}

/** Whether an entry's data is missing, has failed to refetch, or is too old for a subscriber. */
function isExpired(entry: Entry, subscriber: Pick<Subscriber, 'query' | 'options'>): boolean {
  return (
    entry.data === undefined ||
    !!entry.error ||
    // The age is negative after the system clock is set back.
    Math.abs(wallTime() - entry.updatedAt!) >= setting(entry.cache, subscriber, 'staleTime')!
  )
}

/** Whether an entry's data does not count as fresh for a subscriber. */
export function isStale(entry: Entry, subscriber: Pick<Subscriber, 'query' | 'options'>): boolean {
  return isOutdated(entry) || isExpired(entry, subscriber)
}

/** The same, but a guess waits for its planned refetch: on a busy feed, each load gives another. */
export function needsLoad(
  entry: Entry,
  subscriber: Pick<Subscriber, 'query' | 'options'>,
): boolean {
  return owesRefetch(entry) || isExpired(entry, subscriber)
}

/** For how many more milliseconds an entry that keeps failing is left alone, unless the app insists. */
export function restOf({ cache, failures: { restUntil } }: Entry): number {
  return restUntil && Math.max(restUntil - wallTime() - cache.lag, 0)
}

/** Whether a hook that mounts should begin a load. `entry` may not exist yet. */
export function loadsOnMount(
  cache: Cache,
  entry: Entry | undefined,
  subscriber: Pick<Subscriber, 'query' | 'options'> & { options?: { throwOnError?: boolean } },
): boolean {
  if (cache.session.isLocked || !isEnabled(cache, subscriber)) return false
  if (!entry) return true
  // failure ── the parent drops its spinner ── a child mounts and loads ── spinner ── failure ...
  const isReset = entry.mayBeReset && subscriber.options?.throwOnError
  if (isPending(entry) || (restOf(entry) && !isReset)) return false
  const rule = setting(cache, subscriber, 'refetchOnMount') ?? true
  return (
    rule === 'always' ||
    (rule ? needsLoad(entry, subscriber) : entry.data === undefined || owesRefetch(entry))
  )
}

/** Whether optimistic edits hold back reloads, whose replies may or may not include them. */
export function isHeld(entry: Entry): boolean {
  return entry.data !== undefined && !!entry.overlay?.holdsRefetches()
}

/** Whether nothing needs an entry: no subscriber, no pending edit, no cached query built on it. */
export function isEvictable(entry: Entry): boolean {
  return !(entry.subscribers.size || entry.dependents?.size || entry.overlay || isPending(entry))
}
