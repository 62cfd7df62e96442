// What TanStack Query knows of a query and our entries do not say. It is gathered from a client's
// events, from the first use of an adapter on.

import { hash, type Entry, type EntryInfo } from '../cache'
import { getAll, type Client, type ClientEvent, type Match, type Query } from '../client'
import { wallTime } from '../shared/clock'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { loaderOf } from './finish-loads'
import { containsKey, hashKey, toKey, type QueryKey } from './keys'
import type { AnyOptions, CachedQuery, Callback, FetchStatus, QueryState } from './query-options'

/** The part of a query's state that only its events tell. */
type Tally = Omit<QueryState<unknown, unknown>, 'data' | 'dataUpdatedAt' | 'error' | 'status'>

/** What is kept beside one entry, until that is evicted. */
export interface QueryRecord extends Tally {
  /** The last options that an adapter was given for it. */
  lastOptions?: AnyOptions
  /** Its entry, and the query of its last load, by which it can load while no hook is mounted. */
  lastLoad?: { entry: Entry; query: Query; isReset: boolean }
  /** Its mounted hooks, and whether each is enabled. */
  readonly observers: Map<object, boolean>
}

function emptyRecord(): QueryRecord {
  return {
    observers: new Map(),
    lastLoad: undefined,
    dataUpdateCount: 0,
    errorUpdateCount: 0,
    errorUpdatedAt: 0,
    fetchFailureCount: 0,
    fetchFailureReason: null,
    isInvalidated: false,
    fetchStatus: 'idle',
  }
}

/** Carries a thrown value that is no `Error` through the cache, so that a hook can show it as it was. */
export class Thrown extends Error {
  constructor(cause: unknown) {
    super(`${(cause as Error | undefined)?.message ?? cause}`, { cause })
  }
}

/** An error as the app's function threw it. */
export function asThrown(error: unknown): unknown {
  return error instanceof Thrown ? error.cause : (error ?? null)
}

function tally(record: QueryRecord, event: ClientEvent): void {
  const { type } = event
  if (type === 'load') {
    const entry = event.entry as Entry
    const query = loaderOf(entry)?.query as Query | undefined
    if (query) record.lastLoad = { entry, query, isReset: event.reason === 'reset' }
  }
  if (type === 'load' || type === 'retry') record.fetchStatus = 'fetching'
  if (type === 'pause') record.fetchStatus = 'paused'
  if (type === 'success' || type === 'error' || type === 'abort') record.fetchStatus = 'idle'
  if (type === 'invalidate') record.isInvalidated = true
  if (type === 'success' || type === 'set') {
    record.dataUpdateCount++
    record.isInvalidated = false
  }
  if (type === 'load' || type === 'success')
    Object.assign(record, { fetchFailureCount: 0, fetchFailureReason: null })
  if (type === 'retry' || type === 'error') {
    record.fetchFailureCount++
    record.fetchFailureReason = asThrown(event.error)
  }
  if (type === 'error') {
    record.errorUpdateCount++
    record.errorUpdatedAt = wallTime()
  }
}

/** A client's records, by the hash of their key. */
export const recordsOf = /* @__PURE__ */ lazyWeakMap((client: Client) => {
  const records = new Map<string, QueryRecord>()
  const reset = (record: QueryRecord): unknown =>
    Object.assign(record, emptyRecord(), { observers: record.observers })
  client.subscribe((event) => {
    if (event.type === 'clear') return records.forEach(reset)
    const key = 'entry' in event && event.entry.key
    if (!key) return
    if (event.type === 'evict') records.delete(hash(key))
    else if (event.type === 'remove') reset(records.get(hash(key)) ?? emptyRecord())
    else tally(openRecord(client, key), event)
  })
  return records
})

/** The record of a key whose entry exists, or is about to. */
export function openRecord(client: Client, key: QueryKey): QueryRecord {
  const records = recordsOf(client)
  const id = hash(key)
  return records.get(id) ?? records.set(id, emptyRecord()).get(id)!
}

/** The record of a key, or a blank one. */
export function peekRecord(client: Client | undefined, key: QueryKey): QueryRecord {
  return (client && recordsOf(client).get(hash(key))) ?? emptyRecord()
}

/** An entry as TanStack's `Query`, as it is now. */
export function describe(
  client: Client | undefined,
  { key = [], data, error, updatedAt = 0 }: Partial<EntryInfo>,
): CachedQuery<unknown, unknown> {
  const { observers, lastOptions, lastLoad, ...counts } = peekRecord(client, key)
  const status = error ? 'error' : data === undefined ? 'pending' : 'success'
  const queryKey = lastOptions?.queryKey ?? key
  const query: CachedQuery<unknown, unknown> = {
    queryKey,
    get queryHash() {
      return hashKey(queryKey)
    },
    meta: lastOptions?.meta ?? (lastLoad?.query as Partial<AnyOptions> | undefined)?.meta,
    state: { ...counts, data, error: asThrown(error), dataUpdatedAt: updatedAt, status },
    isActive: () => [...observers.values()].includes(true),
    getObserversCount: () => observers.size,
    isStale() {
      if (observers.size && !query.isActive()) return false
      if (data === undefined || counts.isInvalidated) return true
      const option = lastOptions?.staleTime ?? 0
      const staleTime = typeof option === 'function' ? option(query) : option
      return !!observers.size && staleTime !== 'static' && wallTime() - updatedAt >= staleTime
    },
  }
  return query
}

/** The query of a key, which may have no entry yet. */
export function lookUp(client: Client, key: QueryKey): CachedQuery<unknown, unknown> {
  return describe(client, getAll(client, { key })[0] ?? { key })
}

/** TanStack Query's way to select queries. */
export interface QueryFilters<Key extends QueryKey = QueryKey> {
  queryKey?: Key | QueryKey | undefined
  exact?: boolean | undefined
  predicate?: Callback<[query: CachedQuery], boolean> | undefined
  type?: 'all' | 'active' | 'inactive' | undefined
  stale?: boolean | undefined
  fetchStatus?: FetchStatus | undefined
}

/** The entries that pass `filters`. An entry with a URL for its name passes none. */
export function matchOf(client: Client | undefined, filters: QueryFilters = {}): Match {
  const { queryKey, exact, predicate, type = 'all', stale, fetchStatus } = filters
  const pattern = queryKey && toKey(queryKey)
  const id = pattern && exact && hash(pattern)
  const isByKey = !predicate && type === 'all' && stale === undefined && !fetchStatus
  if (isByKey && id) return { key: pattern }
  return (entry) => {
    const { key } = entry
    if (!key || (pattern && !(id ? hash(key) === id : containsKey(key, pattern)))) return false
    if (isByKey) return true
    const query = describe(client, entry) as CachedQuery
    return (
      (type === 'all' || query.isActive() === (type === 'active')) &&
      (stale === undefined || query.isStale() === stale) &&
      (!fetchStatus || query.state.fetchStatus === fetchStatus) &&
      (!predicate || predicate(query))
    )
  }
}

/**
 * A match that selects exactly the keys that TanStack Query's filters would.
 *
 * @example
 * invalidates: [toMatch({ queryKey: ['todos', { owner: undefined }] })]
 */
export function toMatch(filters: Pick<QueryFilters, 'queryKey' | 'exact'>): Match {
  const other = Object.keys(filters).find((name) => name !== 'queryKey' && name !== 'exact')
  if (other) throw new TypeError(`toMatch cannot obey ${other}. asQueryClient(client) does.`)
  return matchOf(undefined, filters)
}
