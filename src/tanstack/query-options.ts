// The options of TanStack Query's reading hooks, as types and as the helpers that make them.

import type { Client } from '../client'
import type { InfiniteData as ListData } from '../lists'
import type { DataTag, DefaultError, QueryKey, Register } from './keys'

/** A function type whose parameters are compared both ways, so that TanStack's own types fit it. */
export type Callback<Args extends unknown[], Result> = { call(...args: Args): Result }['call']

/** A query's `meta`. */
export type QueryMeta = Register extends { queryMeta: infer Meta } ? Meta : Record<string, unknown>

/** What an infinite query caches. TanStack's `pageParams` are `cursors` here. */
export type InfiniteData<Page, Cursor = unknown> = ListData<Page, Cursor>

/** Whether a query has data or an error. */
export type QueryStatus = 'pending' | 'error' | 'success'

/** Whether a query is loading. */
export type FetchStatus = 'fetching' | 'paused' | 'idle'

/** Whether a call waits for the network before it tries. The default, `'online'`, does. */
export type NetworkMode = 'online' | 'always' | 'offlineFirst'

/** What is known of a cached query. */
export interface QueryState<Data = unknown, Failure = DefaultError> {
  data: Data | undefined
  dataUpdatedAt: number
  dataUpdateCount: number
  error: Failure | null
  errorUpdatedAt: number
  errorUpdateCount: number
  fetchFailureCount: number
  fetchFailureReason: Failure | null
  isInvalidated: boolean
  status: QueryStatus
  fetchStatus: FetchStatus
}

/** A cached query, as predicates and the functions among the options see it. */
export interface CachedQuery<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
> {
  queryKey: Key
  readonly queryHash: string
  readonly meta: QueryMeta | undefined
  state: QueryState<Data, Failure>
  isActive(): boolean
  isStale(): boolean
  getObserversCount(): number
}

/** What a `queryFn` is given. */
export type QueryFunctionContext<Key extends QueryKey = QueryKey, Cursor = never, Own = Client> = {
  client: Own
  queryKey: Key
  signal: AbortSignal
  meta: QueryMeta | undefined
} & ([Cursor] extends [never]
  ? { pageParam?: unknown; direction?: unknown }
  : { pageParam: Cursor; direction: 'forward' | 'backward' })

/** A `queryFn`. */
export type QueryFunction<Data = unknown, Key extends QueryKey = QueryKey, Cursor = never> = (
  context: QueryFunctionContext<Key, Cursor>,
) => Data | Promise<Data>

/** As a `queryFn`, it disables the query. */
export const skipToken: unique symbol = /* @__PURE__ */ Symbol()

/** The type of `skipToken`. */
export type SkipToken = typeof skipToken

/** As `placeholderData`, it shows the last key's data until the new has come. */
export function keepPreviousData<Data>(previousData: Data | undefined): Data | undefined {
  return previousData
}

/** The options that queries and mutations share. */
export interface AttemptOptions<Failure> {
  retry?: boolean | number | Callback<[failureCount: number, error: Failure], boolean> | undefined
  retryDelay?: number | Callback<[failureCount: number, error: Failure], number> | undefined
  networkMode?: NetworkMode | undefined
  gcTime?: number | undefined
}

type FromQuery<Value, Cached, Failure, Key extends QueryKey> =
  Value | Callback<[query: CachedQuery<Cached, Failure, Cached, Key>], Value> | undefined

/** The options of any query. `Cached` is its data, and `Data` what `select` makes of that. */
export interface ObserverOptions<
  Cached,
  Failure,
  Data,
  Key extends QueryKey,
> extends AttemptOptions<Failure> {
  queryKey: Key
  meta?: QueryMeta | undefined
  enabled?: FromQuery<boolean, Cached, Failure, Key>
  staleTime?: FromQuery<number | 'static', Cached, Failure, Key>
  refetchInterval?: FromQuery<number | false | undefined, Cached, Failure, Key>
  refetchIntervalInBackground?: boolean | undefined
  refetchOnMount?: FromQuery<boolean | 'always', Cached, Failure, Key>
  refetchOnWindowFocus?: FromQuery<boolean | 'always', Cached, Failure, Key>
  refetchOnReconnect?: FromQuery<boolean | 'always', Cached, Failure, Key>
  select?: ((data: Cached) => Data) | undefined
  initialData?: Cached | (() => Cached | undefined) | undefined
  initialDataUpdatedAt?: number | (() => number | undefined) | undefined
  placeholderData?:
    | NoInfer<Cached>
    | Callback<
        [
          previousData: NoInfer<Cached> | undefined,
          previousQuery: CachedQuery<NoInfer<Cached>, Failure, NoInfer<Cached>, Key> | undefined,
        ],
        NoInfer<Cached> | undefined
      >
    | undefined
  throwOnError?:
    | boolean
    | Callback<[error: Failure, query: CachedQuery<Cached, Failure, Cached, Key>], boolean>
    | undefined
  /** It changes nothing: a component renders for the fields that it reads. */
  notifyOnChangeProps?: unknown
}

/** What `useQuery` takes. `Own` is the type of the `client` that its function is given. */
export interface UseQueryOptions<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
  Own = Client,
> extends ObserverOptions<FnData, Failure, Data, Key> {
  queryFn?:
    | Callback<[context: QueryFunctionContext<Key, never, Own>], FnData | Promise<FnData>>
    | symbol
    | undefined
}

/** Gives the cursor of the page beyond `page`, or nothing at the end of the list. */
export type GetPageParam<Page, Cursor> = (
  page: Page,
  allPages: Page[],
  pageParam: Cursor,
  allPageParams: Cursor[],
) => Cursor | null | undefined

/** What `useInfiniteQuery` takes. */
export interface UseInfiniteQueryOptions<
  Page = unknown,
  Failure = DefaultError,
  Data = Page,
  Key extends QueryKey = QueryKey,
  Cursor = unknown,
  Own = Client,
> extends ObserverOptions<InfiniteData<Page, Cursor>, Failure, Data, Key> {
  queryFn?:
    | Callback<[context: QueryFunctionContext<Key, Cursor, Own>], Page | Promise<Page>>
    | symbol
    | undefined
  initialPageParam: Cursor
  getNextPageParam: GetPageParam<Page, Cursor>
  getPreviousPageParam?: GetPageParam<Page, Cursor> | undefined
  maxPages?: number | undefined
}

/** The same as TanStack Query types them, which is with its own client and with `pageParams`. */
export type ForeignInfiniteOptions<Page, Failure, Data, Key extends QueryKey, Cursor> = Pick<
  UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor, never>,
  'queryKey' | 'queryFn' | 'initialPageParam' | 'getNextPageParam' | keyof AttemptOptions<Failure>
> & { select?: ((data: never) => Data) | undefined }

/** Options whose `initialData` is sure to give data. */
export type WithInitialData<Cached> = {
  initialData: Exclude<Cached, undefined> | (() => Exclude<Cached, undefined>)
}

/** Returns its argument, with the key tagged by the data's type. */
export function queryOptions<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
>(
  options: UseQueryOptions<FnData, Failure, Data, Key> & WithInitialData<FnData>,
): UseQueryOptions<FnData, Failure, Data, Key> &
  WithInitialData<FnData> & { queryKey: DataTag<Key, FnData, Failure> }
export function queryOptions<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
>(
  options: UseQueryOptions<FnData, Failure, Data, Key>,
): UseQueryOptions<FnData, Failure, Data, Key> & { queryKey: DataTag<Key, FnData, Failure> }
export function queryOptions(options: object): object {
  return options
}

/** `queryOptions` for an infinite query. */
export function infiniteQueryOptions<
  Page,
  Failure = DefaultError,
  Data = InfiniteData<Page>,
  Key extends QueryKey = QueryKey,
  Cursor = unknown,
>(
  options: UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor>,
): UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor> & {
  queryKey: DataTag<Key, InfiniteData<Page>, Failure>
}
export function infiniteQueryOptions(options: object): object {
  return options
}

/** The options of either kind of query, as the adapters handle them. */
export type AnyOptions = UseQueryOptions<unknown, unknown> &
  Partial<
    Pick<
      UseInfiniteQueryOptions,
      'initialPageParam' | 'getNextPageParam' | 'getPreviousPageParam' | 'maxPages'
    >
  >
