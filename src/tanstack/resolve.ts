// Turns all of a query's options into ours, which takes a client: for its defaults, and for the
// options that are functions of what it has cached.

import { getAll, type Client, type FnQuery } from '../client'
import type { InfiniteQuery } from '../lists'
import { wallTime } from '../shared/clock'
import { withSignal } from './context'
import { toKey, type QueryKey } from './keys'
import { mustWait, whenOnline } from './managers'
import { defined } from './options'
import type { AnyOptions, CachedQuery } from './query-options'
import { asThrown, lookUp, Thrown } from './records'
import { exactRetry } from './to-client'
import { toList, type ListSource, type PageFnContext } from './to-list'
import { toQuery, type QuerySource } from './to-query'
import { selfWaiting } from './wait-online'

/** The value of an option that may be a function of the query. */
export function valueOf<Value>(
  client: Client,
  { queryKey }: AnyOptions,
  option: Value | ((query: CachedQuery<unknown, unknown>) => Value),
): Value {
  if (typeof option !== 'function') return option
  const query = Object.assign(lookUp(client, toKey(queryKey)), { queryKey })
  return (option as (query: object) => Value)(query)
}

/** The `queryFn` with its whole context, held back while the device is offline. */
function functionOf(client: Client, options: AnyOptions): unknown {
  const { queryFn, networkMode } = options
  if (typeof queryFn === 'symbol') return queryFn
  return async (context: PageFnContext<never, unknown>) => {
    if (!queryFn) throw new TypeError('A query needs a queryFn, of its own or as a default')
    if (mustWait(networkMode)) await whenOnline(context.signal)
    try {
      const { queryKey, meta, pageParam, direction } = context
      const paging = direction && { pageParam, direction }
      return await queryFn(withSignal({ queryKey, meta, client, ...paging }, context))
    } catch (thrown) {
      throw thrown instanceof Error ? thrown : new Thrown(thrown)
    }
  }
}

/** Our query for options that have their defaults. With `getNextPageParam` it is a list. */
export function resolve(client: Client, options: AnyOptions): FnQuery & InfiniteQuery {
  const { queryKey, meta, gcTime, retry, retryDelay, refetchInterval } = options
  const now = <Value>(option: Parameters<typeof valueOf<Value>>[2]): Value =>
    valueOf(client, options, option)
  const staleTime = now(options.staleTime)
  if (staleTime === 'static') {
    throw new TypeError("react-freshet has no counterpart of staleTime: 'static'. Use Infinity.")
  }
  const whenStale = (rule: boolean | 'always' | undefined): boolean | undefined =>
    rule === 'always' || rule
  const source = {
    queryKey,
    queryFn: functionOf(client, options),
    meta,
    gcTime,
    staleTime,
    enabled: options.enabled === undefined ? undefined : now(options.enabled) !== false,
    refetchIntervalInBackground: options.refetchIntervalInBackground,
    refetchOnMount: now(options.refetchOnMount),
    refetchOnWindowFocus: whenStale(now(options.refetchOnWindowFocus)),
    refetchOnReconnect: whenStale(now(options.refetchOnReconnect)),
  } as ListSource<unknown, unknown, QueryKey, unknown>

  const { initialPageParam, getNextPageParam, getPreviousPageParam, maxPages } = options
  const unwrapping = <Value, Result>(
    option: Value | ((failures: number, error: unknown) => Result),
  ): typeof option =>
    typeof option === 'function'
      ? (failures, error) => (option as (...args: unknown[]) => Result)(failures, asThrown(error))
      : option
  const query = {
    ...(getNextPageParam
      ? toList({ ...source, initialPageParam, getNextPageParam, getPreviousPageParam, maxPages })
      : toQuery(source as QuerySource<unknown, QueryKey, unknown>)),
    ...((retry ?? retryDelay) !== undefined &&
      exactRetry({ retry: unwrapping(retry), retryDelay: unwrapping(retryDelay) })),
    ...defined({
      refetchInterval:
        typeof refetchInterval === 'function'
          ? () => now(refetchInterval) ?? false
          : (refetchInterval ?? undefined),
    }),
  } as FnQuery & InfiniteQuery
  selfWaiting.add(query.page ?? query.fn)
  return query
}

/**
 * Caches `initialData` if the query has no entry. A render may call this: with no entry there is
 * no subscriber to disturb.
 */
export function seed(client: Client, options: AnyOptions, query: FnQuery): void {
  const { key, gcTime, staleTime = 0 } = query
  if (options.initialData === undefined || getAll(client, { key }).length) return
  const call = (option: unknown): unknown => (typeof option === 'function' ? option() : option)
  const data = call(options.initialData)
  if (data === undefined) return
  // With a short `gcTime` it would be gone before its hook has mounted.
  client.set({ key, gcTime: Math.max(gcTime ?? 300_000, 1000) } as FnQuery, data)
  const updatedAt = call(options.initialDataUpdatedAt) as number | undefined
  if (updatedAt !== undefined && wallTime() - updatedAt >= staleTime) {
    void client.invalidate({ key }, { reload: false })
  }
}
