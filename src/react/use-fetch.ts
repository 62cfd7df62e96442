import {
  cacheOf,
  type Bodies,
  type BodyQuery,
  type Idle,
  type Query,
  type ReplyOf,
  type ReplyQuery,
  type SchemaQuery,
  warnOfUnknownFields,
} from '../client'
import { throwToBoundary, type FetchResult, type UseFetchOptions } from '../reading'
import { hasEnv } from '../shared/dev'
import { useClient } from './provider'
import { useSyncExternalStore } from './react'
import { useCommitEffect, useObserver } from './use-observer'

/**
 * Reads a query: cached, shared, cancelled, retried and free of races. With `null`, `undefined` or
 * `false` it is idle. The component renders again only when a field that it reads has changed.
 *
 * @example
 * const { data, loading, error } = useFetch<User>(`/users/${id}`)
 */
export function useFetch<T, S = T>(
  query: SchemaQuery<T> | Idle,
  options?: UseFetchOptions<T, S>,
): FetchResult<S>
export function useFetch<
  Body = unknown,
  Name extends string = string,
  As extends string = 'json',
  Data = ReplyOf<Body, Name, As>,
  S = Data,
>(
  query: ReplyQuery<Body, Name, As> | Idle,
  options?: UseFetchOptions<NoInfer<Data>, S>,
): FetchResult<S>
export function useFetch<As extends keyof Bodies, S = Bodies[As]>(
  query: BodyQuery<As> | Idle,
  options?: UseFetchOptions<Bodies[As], S>,
): FetchResult<S>
export function useFetch<T = unknown, S = T>(
  query: Query<T> | Idle,
  options?: UseFetchOptions<T, S>,
): FetchResult<S>
// For the message of a wrong call: see the note on overloads in client/query.ts.
export function useFetch<T = unknown, S = T>(
  query: Query<T> | Idle,
  options?: UseFetchOptions<NoInfer<T>, S>,
): FetchResult<S>
export function useFetch(query: Query | Idle, options?: UseFetchOptions): FetchResult {
  const cache = cacheOf(useClient())
  if (hasEnv && process.env.NODE_ENV !== 'production') warnOfUnknownFields(options, 'hook')
  const { read, readServed, subscribe, onLayout } = useObserver().bind(cache, query, options)
  const result = useSyncExternalStore(subscribe, read, readServed)
  useCommitEffect(onLayout, [onLayout])
  if (options?.throwOnError) throwToBoundary(cache, result.error)
  return result
}
