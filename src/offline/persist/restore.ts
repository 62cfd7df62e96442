import {
  halt,
  isHeld,
  openSnapshot,
  publish,
  receive,
  retire,
  type Entry,
  type Cache,
} from '../../client'
import type { CacheRecord } from './record'

/** The entry that a record may fill: one with no data, where there is room for it. */
export function vacancyFor(cache: Cache, record: CacheRecord): Entry | undefined {
  const known = cache.entries.get(record.id)
  const isVacant = known ? known.base === undefined : cache.entries.size < cache.config.maxEntries
  return isVacant ? openSnapshot(cache, record) : undefined
}

/** Puts stored data into an empty entry. It answers no load, so a load goes on and an error stays. */
export function restore(entry: Entry, record: CacheRecord): void {
  const { error, failures, settledAt } = entry
  entry.invalid ||= !!record.invalid
  receive(entry, record.data, 'update', 0, record.updatedAt)
  entry.settledAt = settledAt
  entry.restored = entry.base

  // Now that optimistic edits have data to show on, a reply that may include them must not land.
  const isHalted = isHeld(entry) && halt(entry)
  if (isHalted) entry.invalid = true
  if (error) Object.assign(entry, { error, failures })
  if (error || isHalted) publish(entry)
  retire(entry)
}
