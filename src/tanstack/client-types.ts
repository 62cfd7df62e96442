// The signatures of TanStack's `QueryClient`, which query-client.ts fulfils.

import type { DefaultError, QueryKey, TaggedData } from './keys'
import type { CachedMutation, MutationFilters, UseMutationOptions } from './mutation-options'
import type {
  CachedQuery,
  ForeignInfiniteOptions,
  InfiniteData,
  QueryState,
  UseInfiniteQueryOptions,
  UseQueryOptions,
} from './query-options'
import type { QueryFilters } from './records'
import type { DefaultOptions } from './to-client'

/** New data, or a function of the old. */
export type Updater<Input, Output> = Output | ((input: Input) => Output)

/** The filters of `invalidateQueries`. */
export interface InvalidateQueryFilters<Key extends QueryKey = QueryKey> extends QueryFilters<Key> {
  /** Which of the queries refetch at once. Default `'active'`. */
  refetchType?: 'all' | 'active' | 'inactive' | 'none' | undefined
}

/** The options of a refetch. */
export interface RefetchOptions {
  /** Reject if a query fails. */
  throwOnError?: boolean | undefined
  /** With `false`, a load under way is awaited, and not restarted. */
  cancelRefetch?: boolean | undefined
}

/** The options of `setQueryData`. */
export interface SetDataOptions {
  /** Data that is dated in the past counts as stale. */
  updatedAt?: number | undefined
}

interface Fetch<Extra, Fixed = never> {
  <FnData, Failure = DefaultError, Data = FnData, Key extends QueryKey = QueryKey>(
    options: UseQueryOptions<FnData, Failure, Data, Key> & Extra,
  ): Promise<[Fixed] extends [never] ? FnData : Fixed>
  <FnData, Failure = DefaultError, Data = FnData, Key extends QueryKey = QueryKey>(
    options: UseQueryOptions<FnData, Failure, Data, Key, never> & Extra,
  ): Promise<[Fixed] extends [never] ? FnData : Fixed>
}

interface FetchInfinite<Extra, Fixed = never> {
  <Page, Failure = DefaultError, Data = Page, Key extends QueryKey = QueryKey, Cursor = unknown>(
    options: Omit<UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor>, 'getNextPageParam'> &
      Partial<
        Pick<UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor>, 'getNextPageParam'>
      > & {
        pages?: number
      } & Extra,
  ): Promise<[Fixed] extends [never] ? InfiniteData<Page, Cursor> : Fixed>
  <Page, Failure = DefaultError, Data = Page, Key extends QueryKey = QueryKey, Cursor = unknown>(
    options: ForeignInfiniteOptions<Page, Failure, Data, Key, Cursor>,
  ): Promise<[Fixed] extends [never] ? InfiniteData<Page, Cursor> : Fixed>
}

/** The part of TanStack's two caches that lists or drops what they hold. */
export interface Listing<Item, Filters> {
  clear(): void
  getAll(): Item[]
  findAll(filters?: Filters): Item[]
  /** The first that has exactly that key, unless `exact` is `false`. */
  find(filters: Filters): Item | undefined
}

/** What `ensureQueryData` takes beside a query's options. */
export type Ensuring = { revalidateIfStale?: boolean }

/** The methods of TanStack's `QueryClient`, with their meaning there. */
export interface QueryClientMethods {
  getQueryData<Data = unknown, Key extends QueryKey = QueryKey>(
    queryKey: Key,
  ): TaggedData<Key, Data> | undefined
  setQueryData<Data = unknown, Key extends QueryKey = QueryKey>(
    queryKey: Key,
    updater: NoInfer<Updater<TaggedData<Key, Data> | undefined, TaggedData<Key, Data> | undefined>>,
    options?: SetDataOptions,
  ): TaggedData<Key, Data> | undefined
  getQueryState<Data = unknown, Failure = DefaultError, Key extends QueryKey = QueryKey>(
    queryKey: Key,
  ): QueryState<TaggedData<Key, Data>, Failure> | undefined
  getQueriesData<Data = unknown>(filters: QueryFilters): [QueryKey, Data | undefined][]
  setQueriesData<Data>(
    filters: QueryFilters,
    updater: NoInfer<Updater<Data | undefined, Data | undefined>>,
    options?: SetDataOptions,
  ): [QueryKey, Data | undefined][]
  invalidateQueries(filters?: InvalidateQueryFilters, options?: RefetchOptions): Promise<void>
  refetchQueries(filters?: QueryFilters, options?: RefetchOptions): Promise<void>
  resetQueries(filters?: QueryFilters, options?: RefetchOptions): Promise<void>
  cancelQueries(
    filters?: QueryFilters,
    options?: { revert?: true; silent?: boolean },
  ): Promise<void>
  removeQueries(filters?: QueryFilters): void
  clear(): void
  isFetching(filters?: QueryFilters): number
  isMutating(filters?: MutationFilters): number
  query<FnData, Failure = DefaultError, Data = FnData, Key extends QueryKey = QueryKey>(
    options: UseQueryOptions<FnData, Failure, Data, Key>,
  ): Promise<Data>
  infiniteQuery: FetchInfinite<unknown>
  fetchQuery: Fetch<unknown>
  prefetchQuery: Fetch<unknown, void>
  ensureQueryData: Fetch<Ensuring>
  fetchInfiniteQuery: FetchInfinite<unknown>
  prefetchInfiniteQuery: FetchInfinite<unknown, void>
  ensureInfiniteQueryData: FetchInfinite<Ensuring>
  getQueryCache(): Listing<CachedQuery, QueryFilters>
  getMutationCache(): Listing<CachedMutation, MutationFilters>
  getDefaultOptions(): DefaultOptions
  setQueryDefaults(queryKey: QueryKey, options: DefaultOptions['queries']): void
  setMutationDefaults<Data = unknown, Failure = DefaultError, Variables = void, Context = unknown>(
    mutationKey: QueryKey,
    options: UseMutationOptions<Data, Failure, Variables, Context>,
  ): void
}
