import {
  cacheOf,
  checkAmount,
  guard,
  matcher,
  retire,
  snapshotOf,
  type Client,
  type Entry,
  type Match,
} from '../../client'
import { FORMAT, qualify } from '../format'
import { isServer, onPage, SUSPEND } from '../page'
import { createComplain } from '../problems'
import { sharedOf } from '../common'
import { openArchive } from './archive'
import type { CacheRecord } from './record'
import { restore, vacancyFor } from './restore'
import { createDatabaseShelf } from './shelf'
import { createTextShelf, type PersistStore } from './text-shelf'

const WEEK = 7 * 24 * 3_600_000

/** The options of `persist`. */
export interface PersistOptions {
  /** Where to keep the records. Default: IndexedDB. */
  store?: PersistStore
  /** Keeps this cache apart from others on the same origin or in the same store. */
  name?: string
  /** Change it when the shape of your data does: records of any other version are deleted. */
  version?: string | number
  /** How long after it was loaded data may still be restored. Default 7 days. */
  maxAge?: number
  /** The entries to store. Default: all. */
  include?: Match
}

/** What `persist` returns. Its promises never reject. */
export interface Persistence {
  /** Resolves when what was stored is in the cache. Rendering need not wait for it. */
  ready: Promise<void>
  /** Resolves when every change so far has reached the store, a `clear()` included. */
  flush(): Promise<void>
  /** Writes the last changes, and stops. What is stored stays. */
  stop(): void
}

/**
 * Keeps a client's data across reloads, entry by entry.
 *
 * @example
 * persist(client, { version: 2, include: '/notes' })
 */
export function persist(client: Client, options: PersistOptions = {}): Persistence {
  const cache = cacheOf(client)
  const { store, version = '', maxAge = WEEK, include } = options
  const name = qualify('cache', options.name)
  const matches = matcher(include)
  checkAmount('maxAge', maxAge)
  if (typeof version !== 'string' && !Number.isFinite(version)) {
    throw new TypeError('version must be a string or a number')
  }
  if (store === undefined && isServer()) {
    return { ready: Promise.resolve(), flush: async () => {}, stop() {} }
  }

  const shared = sharedOf(cache)
  const running = new AbortController()
  const shelf = store === undefined ? createDatabaseShelf(name) : createTextShelf(store, `${name}:`)
  const isIncluded = (entry: Entry): boolean => !!guard(cache, () => matches(entry))
  /** The data of each entry as it was last stored or restored. */
  const lastStored = new WeakMap<Entry, unknown>()
  let isRestoring = false
  let hasWritten = false

  const archive = openArchive({
    shelf,
    maxRecords: cache.config.maxEntries,
    complain: createComplain(cache),
    // The age is negative after the system clock is set back.
    isExpired: (record) =>
      record.version !== version || Math.abs(Date.now() - record.updatedAt) > maxAge,
    onRecord,
  })

  function onRecord(record: CacheRecord): void {
    if (running.signal.aborted) return
    const entry = vacancyFor(cache, record)
    if (!entry) {
      if (!cache.entries.has(record.id)) archive.change(record.id, 'mark-stale')
      // A predicate may look at the data, which the entry does not have yet.
    } else if (!isIncluded({ ...entry, data: record.data, updatedAt: record.updatedAt })) {
      archive.change(record.id, 'remove')
      retire(entry)
    } else {
      isRestoring = true
      // A write's invalidation cannot have found an entry that was not in memory yet.
      restore(entry, hasWritten ? { ...record, invalid: true } : record)
      isRestoring = false
      lastStored.set(entry, entry.base)
    }
  }

  function save(entry: Entry): void {
    // Data built on a pending edit is not stored. The record from before that edit is still of use.
    if (entry.isGuess) return archive.change(entry.id, 'mark-stale')
    const snapshot = snapshotOf(entry)
    if (snapshot && isIncluded(entry)) {
      lastStored.set(entry, entry.base)
      // Once restored, it has no link to what it was built on, and so would miss invalidations.
      const invalid = snapshot.invalid || !!entry.sources?.size
      const record: CacheRecord = { format: FORMAT, version, ...snapshot, invalid }
      archive.change(entry.id, shared.mayBeOldUser ? 'mark-stale' : record)
    } else if (lastStored.delete(entry)) archive.change(entry.id, 'remove')
  }

  const unsubscribe = client.subscribe((event) => {
    if (event.type === 'clear') return archive.wipe()
    if (event.type === 'mutate-success') hasWritten = true
    if (!('entry' in event)) return
    const entry = event.entry as Entry
    const hasData = entry.base !== undefined
    switch (event.type) {
      case 'success':
      case 'set':
        return save(entry)
      case 'update':
        if (hasData && !isRestoring && entry.base !== lastStored.get(entry)) save(entry)
        return
      case 'load':
        if (!hasData) archive.readOne(entry.id)
        return
      case 'remove':
        return archive.change(entry.id, 'remove')
      case 'invalidate':
        return archive.change(entry.id, 'mark-stale')
      case 'evict':
        // No invalidation can find it from now on, so it must not come back as fresh.
        if (hasData && lastStored.has(entry)) archive.change(entry.id, 'mark-stale')
    }
  })
  cache.entries.forEach(save)
  onPage([...SUSPEND, 'visibilitychange'], () => void archive.flush(), running.signal)

  shared.restored = archive.ready
  return {
    ready: archive.ready,
    flush: archive.flush,
    stop() {
      unsubscribe()
      running.abort()
      void archive.flush().then(shelf.close)
    },
  }
}
