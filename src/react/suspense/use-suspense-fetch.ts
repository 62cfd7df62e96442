import type { LoadOptions } from '../../cache'
import {
  cacheOf,
  type Bodies,
  type BodyQuery,
  type Query,
  type ReplyOf,
  type ReplyQuery,
  type SchemaQuery,
} from '../../client'
import type { FetchResult, UseFetchOptions } from '../../reading'
import { holdFor, suspend, throwFailure } from '../../reading'
import { useClient } from '../provider'
import { React, useSyncExternalStore } from '../react'
import { useObserver } from '../use-observer'

/** The options of `useSuspenseFetch`. A transition does the work of `keepPrevious`. */
export interface UseSuspenseFetchOptions<T = unknown, S = T>
  extends Omit<LoadOptions<T>, 'enabled'>, Pick<UseFetchOptions<T, S>, 'select'> {}

/** What `useSuspenseFetch` returns. The status `'error'` is a failed reload, beside the old data. */
export type SuspenseFetchResult<T = unknown> = Extract<
  FetchResult<T>,
  { status: 'success' | 'error' }
> & { data: T }

/**
 * Reads a query, and suspends until it has data. A first load that fails is thrown to the nearest
 * error boundary. A reload never suspends.
 *
 * @example
 * const { data: user } = useSuspenseFetch<User>(`/users/${id}`)
 */
export function useSuspenseFetch<T, S = T>(
  query: SchemaQuery<T>,
  options?: UseSuspenseFetchOptions<T, S>,
): SuspenseFetchResult<S>
export function useSuspenseFetch<
  Body = unknown,
  Name extends string = string,
  As extends string = 'json',
  Data = ReplyOf<Body, Name, As>,
  S = Data,
>(
  query: ReplyQuery<Body, Name, As>,
  options?: UseSuspenseFetchOptions<NoInfer<Data>, S>,
): SuspenseFetchResult<S>
export function useSuspenseFetch<As extends keyof Bodies, S = Bodies[As]>(
  query: BodyQuery<As>,
  options?: UseSuspenseFetchOptions<Bodies[As], S>,
): SuspenseFetchResult<S>
export function useSuspenseFetch<T = unknown, S = T>(
  query: Query<T>,
  options?: UseSuspenseFetchOptions<T, S>,
): SuspenseFetchResult<S>
// For the message of a wrong call: see the note on overloads in client/query.ts.
export function useSuspenseFetch<T = unknown, S = T>(
  query: Query<T>,
  options?: UseSuspenseFetchOptions<NoInfer<T>, S>,
): SuspenseFetchResult<S>
export function useSuspenseFetch(query: Query, options?: UseSuspenseFetchOptions): FetchResult {
  const cache = cacheOf(useClient())
  const observer = useObserver()
  const { view, read, readServed } = observer.bind(cache, query, options)
  if (!view.id) throw new TypeError('useSuspenseFetch needs a query: useFetch can be idle')

  const hold = holdFor(view, query, options)
  suspend(hold)
  if (hold.entry.data === undefined) throwFailure(hold)

  // Before the store's own effects, which read the view again after StrictMode has released it.
  React.useEffect(() => hold.brief(view))
  const result = useSyncExternalStore(observer.subscribe, read, () => {
    hold.serve()
    return readServed()
  })
  React.useEffect(() => {
    observer.commit(view, query, options)
    hold.handOver()
  })
  // The entry has data, so `select` has thrown.
  if (result.data === undefined && result.error && !hold.entry.error) throw result.error
  return result
}
