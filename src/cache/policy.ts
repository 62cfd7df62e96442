import { wallTime } from '../clock'
import type { Cache, Entry, Reader } from './model'
import type { LoadOptions } from './settings'

/** One option's value for a reader. Looked up when needed, so that no render merges objects. */
export function setting<Name extends keyof LoadOptions>(
  cache: Cache,
  reader: Pick<Reader, 'query' | 'options'>,
  name: Name,
): LoadOptions[Name] {
  return reader.options?.[name] ?? reader.query[name] ?? cache.config[name]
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
  const since = load && !load.followUp ? load.startedAt : cache.clock
  return () => !isPending(entry) || entry.askedAt >= since
}

/** Whether a reader causes loads, rather than only showing what is cached. */
export function isEnabled(cache: Cache, reader: Omit<Reader, 'notify'>): boolean {
  return reader.isAsking || (setting(cache, reader, 'enabled') ?? true)
}

/** The reader for which an entry loads, if it has one that is enabled. */
export function loaderOf(entry: Entry): Reader | undefined {
  for (const reader of entry.readers) if (isEnabled(entry.cache, reader)) return reader
}

/** Whether a load is pending, or waits for the network. */
export function isBusy(entry: Entry): boolean {
  return isPending(entry) || entry.pauses > 0
}

/** Whether an entry's data is missing or too old for a reader. */
export function isStale(entry: Entry, reader: Pick<Reader, 'query' | 'options'>): boolean {
  return (
    entry.data === undefined ||
    entry.invalid ||
    !!entry.error ||
    // The age is negative after the system clock is set back.
    Math.abs(wallTime() - entry.updatedAt!) >= setting(entry.cache, reader, 'staleTime')!
  )
}

/** Whether a reader's arrival should begin a load. */
export function needsLoad(entry: Entry, reader: Pick<Reader, 'query' | 'options'>): boolean {
  return !isPending(entry) && isStale(entry, reader)
}

/** Whether a hook that mounts should begin a load. `entry` may not exist yet. */
export function loadsOnMount(
  cache: Cache,
  entry: Entry | undefined,
  reader: Pick<Reader, 'query' | 'options'> & { options?: { throwOnError?: boolean } },
): boolean {
  if (cache.session.isLocked || !isEnabled(cache, reader)) return false
  if (!entry) return true
  // failure ── the parent drops its spinner ── a child mounts and loads ── spinner ── failure ...
  const rest = entry.restUntil && entry.restUntil - wallTime() - cache.lag
  const isReset = entry.mayBeReset && reader.options?.throwOnError
  if (isPending(entry) || (rest > 0 && !isReset)) return false
  const rule = setting(cache, reader, 'refetchOnMount') ?? true
  return entry.data === undefined || rule === 'always' || (rule && isStale(entry, reader))
}

/** Whether optimistic edits hold back reloads, whose replies may or may not include them. */
export function isHeld(entry: Entry): boolean {
  return entry.data !== undefined && !!entry.overlay?.holdsReloads()
}

/** Whether nothing needs an entry: no reader, no pending edit, no cached query built on it. */
export function isEvictable(entry: Entry): boolean {
  return !(entry.readers.size || entry.dependents?.size || entry.overlay || isPending(entry))
}
