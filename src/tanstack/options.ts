import type { LoadOptions } from '../cache'
import type { FnQuery } from '../client'

/** An option that is worked out from TanStack's `Query` object. Generators' types allow it; it is refused. */
type FromQuery = (query: never) => unknown

/** The options that queries and mutations share. */
export interface RetryOptions<Failure> {
  /** As in TanStack Query, `failureCount` is 0 at the first failure. */
  retry?: boolean | number | ((failureCount: number, error: Failure) => boolean) | undefined
  retryDelay?: number | ((failureCount: number, error: Failure) => number) | undefined
  /** Passed on to the function, and to the client's `onError`. */
  meta?: Record<string, unknown> | undefined
}

/** The options of TanStack's queries that have a counterpart here. */
export interface ReadOptions<Failure> extends RetryOptions<Failure> {
  enabled?: boolean | FromQuery | undefined
  staleTime?: number | 'static' | FromQuery | undefined
  gcTime?: number | undefined
  refetchInterval?: number | false | FromQuery | undefined
  refetchIntervalInBackground?: boolean | undefined
  refetchOnMount?: boolean | 'always' | FromQuery | undefined
  refetchOnWindowFocus?: boolean | 'always' | FromQuery | undefined
  refetchOnReconnect?: boolean | 'always' | FromQuery | undefined
}

type Settings = Omit<FnQuery, 'key' | 'fn' | 'schema' | '~data'>

/** Leaves out what is not set, so that spreading the result overwrites nothing. */
export function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T
}

/** `retry` and `retryDelay` in our terms: the error comes first, and attempts count from 1. */
export function retrySettings<Failure>({
  retry,
  retryDelay,
}: RetryOptions<Failure>): Pick<LoadOptions, 'retry' | 'retryDelay'> {
  const swapped =
    <T>(decide: (failureCount: number, error: Failure) => T) =>
    (error: Error, attempt: number): T =>
      decide(attempt - 1, error as Failure)
  const times = (count?: boolean | number): number | undefined =>
    count === true ? Infinity : count === false ? 0 : count
  return {
    retry: typeof retry === 'function' ? swapped(retry) : times(retry),
    retryDelay: typeof retryDelay === 'function' ? swapped(retryDelay) : retryDelay,
  }
}

/** The settings of a query or a list. */
export function readSettings<Failure>(
  options: ReadOptions<Failure> & { queryFn?: unknown },
): Settings {
  const plain = <T>(value: T | FromQuery): T | undefined =>
    typeof value === 'function' ? undefined : value
  const whenStale = (value: boolean | 'always' | undefined): boolean | undefined =>
    value === 'always' || value
  const { staleTime } = options
  return defined({
    ...retrySettings(options),
    enabled: typeof options.queryFn === 'symbol' ? false : plain(options.enabled),
    staleTime: staleTime === 'static' ? Infinity : plain(staleTime),
    gcTime: options.gcTime,
    meta: options.meta,
    refetchInterval: plain(options.refetchInterval),
    pollWhenHidden: options.refetchIntervalInBackground,
    refetchOnMount: plain(options.refetchOnMount),
    refetchOnFocus: whenStale(plain(options.refetchOnWindowFocus)),
    refetchOnReconnect: whenStale(plain(options.refetchOnReconnect)),
  })
}
