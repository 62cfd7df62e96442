import {
  abortable,
  addPlugin,
  admit,
  after,
  changesSince,
  checkAmount,
  guard,
  ignore,
  isNetworkFailure,
  isSure,
  retire,
  type Arrival,
  type CacheEvent,
  type Entry,
  type User,
} from '../../cache'
import {
  baseUrlOf,
  cacheOf,
  dateSources,
  isServer,
  matcher,
  openSnapshot,
  restoredDates,
  snapshotOf,
  storedDates,
  userWatches,
  type Client,
  type Match,
} from '../../client'
import { onSessionChange, requireUser, sharedOf, type SessionChange } from '../common'
import { FORMAT, qualify } from '../format'
import { whenOpen } from '../opening'
import { onPage, SUSPEND } from '../page'
import { createComplain } from '../problems'
import { schemasOf } from '../schemas'
import { openArchive, type Archive } from './archive'
import { regainDepth } from './depth'
import { shelfOf } from './owners'
import type { CacheRecord } from './record'
import type { Shelf } from './shelf'
import type { PersistStore } from './text-shelf'

/** How long a first load waits for a store that does not answer. */
const PATIENCE = 2000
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
  /** Resolves when there is a user, and what they stored is in the cache. Rendering need not wait for it. */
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
  requireUser(client, 'persist', store)
  // Throws for a malformed name.
  qualify('cache', options.name)
  const matches = matcher(include)
  checkAmount('maxAge', maxAge)
  if (typeof version !== 'string' && !Number.isFinite(version)) {
    throw new TypeError('version must be a string or a number')
  }
  if (store === undefined && isServer()) {
    return { ready: Promise.resolve(), flush: async () => {}, stop() {} }
  }

  const shared = sharedOf(cache)
  const schemas = schemasOf(cache)
  const running = new AbortController()
  const complain = createComplain(cache)
  const isIncluded = (entry: Entry): boolean => !!guard(cache, () => matches(entry))
  /** The data of each entry as it was last stored or restored. */
  const lastStored = new WeakMap<Entry, unknown>()
  const archives = new Map<User, Archive>()
  const shelves: Shelf[] = []
  /** The entries whose data came while the user was in doubt, and so is not stored yet. */
  const withheld = new Set<Entry>()
  /** That of the session's user, once there is one. */
  let archive: Archive | undefined
  let onReady!: () => void
  const ready = new Promise<void>((resolve) => (onReady = resolve))

  function openArchiveOfUser(): void {
    const { user, status } = cache.session
    archive = status === 'pending' ? undefined : archiveOf(user)
    void archive?.ready.then(onReady)
  }

  function openShelf(user: User): Shelf {
    const shelf = shelfOf(store, options.name, baseUrlOf(cache), user)
    shelves.push(shelf)
    return shelf
  }

  function archiveOf(user: User): Archive {
    if (archives.has(user)) return archives.get(user)!
    const opened = openArchive({
      shelf: openShelf(user),
      user,
      complain,
      maxRecords: cache.config.maxEntries,
      // The age is negative after the system clock is set back.
      isExpired: (record) =>
        record.version !== version || Math.abs(Date.now() - record.updatedAt) > maxAge,
      onRecord,
      whenOpen: (handOver) => whenOpen(cache, handOver),
      onReplaced({ id, data }) {
        const entry = cache.entries.get(id)
        if (entry && !running.signal.aborted) regainDepth(entry, data)
      },
    })
    archives.set(user, opened)
    shared.restored = opened.scanned
    return opened
  }

  function onRecord(record: CacheRecord): void {
    const { session, entries, config } = cache
    const { id, data, updatedAt, edit } = record
    const known = entries.get(id)
    if (
      running.signal.aborted ||
      !archive ||
      record.user !== session.user ||
      known?.base !== undefined
    )
      return
    // With no room for it, no invalidation can find it.
    if (!known && entries.size >= config.maxEntries) return archive?.change(id, 'mark-stale')

    const entry = openSnapshot(cache, record)
    // A predicate may look at the data, which the entry does not have yet.
    const admitted =
      isIncluded({ ...entry, data, updatedAt }) && schemas.check(entry, data, record.checkable)
    if (admitted) {
      // An entry that was only in storage may hold whatever a write or an updater has changed.
      const stale =
        record.invalid || admitted.stale || changesSince(cache, -Infinity).length > 0 || undefined
      storedDates.set(entry, record.fieldDates)
      const how = { session, updatedAt, stale, unedited: edit?.before }
      admit(entry, admitted.data, { kind: 'copy', source: 'storage', silent: true, ...how })
    } else archive?.change(id, 'remove')
    retire(entry)
  }

  function save(entry: Entry, isOwnEdit?: boolean): void {
    // While the user is in doubt, whatever a server has said may be another's.
    if (!isSure(cache.session) && !(archive && isOwnEdit && !withheld.has(entry))) {
      withheld.add(entry)
      return archive?.change(entry.id, 'mark-stale')
    }
    // Data built on a pending edit is not stored. The record from before that edit is still of use.
    if (entry.origin.isOptimistic) return archive?.change(entry.id, 'mark-stale')
    const snapshot = snapshotOf(entry)
    if (snapshot && isIncluded(entry)) {
      const { user } = cache.session
      lastStored.set(entry, entry.base)
      // Once restored, it has no link to what it was built on, and so would miss invalidations.
      const invalid = snapshot.invalid || !!entry.origin.builtOn?.size
      const record: CacheRecord = { format: FORMAT, user, version, ...snapshot, invalid }
      if (schemas.isCheckable(entry)) record.checkable = true
      // A list takes its cursors from its pages as they were loaded.
      if (Object(entry.base).cursors && entry.base !== entry.origin.loaded) {
        record.edit = { before: entry.origin.loaded }
      }
      const fieldDates = (dateSources.get(cache) ?? restoredDates)(entry)
      if (fieldDates?.length) record.fieldDates = fieldDates
      archive?.change(entry.id, record)
    } else if (lastStored.delete(entry)) archive?.change(entry.id, 'remove')
  }

  function onEvent(event: CacheEvent, arrival?: Arrival): void {
    if (!('entry' in event) || cache.session.isLocked) return
    const entry = event.entry as Entry
    if (arrival?.source === 'storage') return void lastStored.set(entry, entry.base)
    const hasData = entry.base !== undefined
    switch (event.type) {
      case 'success':
      case 'set':
        return save(entry, arrival?.source === 'set')
      case 'update':
        if (hasData && entry.base !== lastStored.get(entry)) save(entry)
        return
      case 'remove':
        return archive?.change(entry.id, 'remove')
      case 'invalidate':
        return archive?.change(entry.id, 'mark-stale')
      case 'evict':
        withheld.delete(entry)
        // No invalidation can find it from now on, so it must not come back as fresh.
        if (hasData && lastStored.has(entry)) archive?.change(entry.id, 'mark-stale')
    }
  }

  function onSessionEnd({ ended }: SessionChange): void {
    // A locked tab has wiped its user's records already, and they may have signed in again since.
    if (!ended.isLocked) archive?.wipe()
    withheld.clear()
    openArchiveOfUser()
  }

  function onUser(left?: string | null): void {
    if (left !== undefined) void openShelf(left).wipe().catch(ignore)
    if (!archive) openArchiveOfUser()
    for (const entry of isSure(cache.session) ? withheld : []) {
      withheld.delete(entry)
      save(entry)
    }
  }

  async function read(id: string, failure?: Error): Promise<void> {
    // Offline, the last user is about to be assumed.
    if (!archive && isNetworkFailure(failure)) await userWatches.get(cache)?.attempted()
    await archive?.readOne(id)
  }

  const restore = (id: string, failure?: Error): Promise<void> =>
    abortable(undefined, (resolve) => {
      void read(id, failure).then(resolve)
      return after(PATIENCE, resolve, true)
    })
  const flush = async (): Promise<void> => {
    await Promise.all(Array.from(archives.values(), (each) => each.flush()))
  }

  openArchiveOfUser()
  const removePlugin = addPlugin(cache, { onEvent, onUser, restore })
  for (const entry of cache.entries.values()) save(entry)
  onSessionChange(cache, onSessionEnd, running.signal)
  onPage([...SUSPEND, 'visibilitychange'], () => void flush(), running.signal)

  return {
    ready,
    flush,
    stop() {
      removePlugin()
      running.abort()
      void flush().then(() => shelves.forEach((shelf) => shelf.close?.()))
    },
  }
}
