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

/** Whether a load is pending, or waits for the network. */
export function isBusy(entry: Entry): boolean {
  return isPending(entry) || entry.paused
}

/** Whether an entry's data is missing or too old for a reader. */
export function isStale(entry: Entry, reader: Pick<Reader, 'query' | 'options'>): boolean {
  return (
    entry.data === undefined ||
    entry.invalid ||
    !!entry.error ||
    // The age is negative after the system clock is set back.
    Math.abs(Date.now() - entry.updatedAt!) >= setting(entry.cache, reader, 'staleTime')!
  )
}

/** Whether a reader's arrival should begin a load. */
export function needsLoad(entry: Entry, reader: Pick<Reader, 'query' | 'options'>): boolean {
  return !isPending(entry) && isStale(entry, reader)
}

/** Whether optimistic edits hold back reloads, whose replies may or may not include them. */
export function isHeld(entry: Entry): boolean {
  return !!entry.overlay && entry.data !== undefined
}

/** Whether nothing needs an entry: no reader, no pending edit, no cached query built on it. */
export function isEvictable(entry: Entry): boolean {
  return !(entry.readers.size || entry.dependents?.size || entry.overlay || isPending(entry))
}
