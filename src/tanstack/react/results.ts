// Our hooks' results under TanStack Query's names.

import type { Client } from '../../client'
import type { InfiniteResult } from '../../lists'
import type { FetchResult } from '../../reading'
import type { DefaultError, QueryKey } from '../keys'
import { mustWait } from '../managers'
import type { RefetchOptions } from '../client-types'
import type { FetchStatus, NetworkMode } from '../query-options'
import { asThrown, peekRecord } from '../records'

interface Common<Data, Failure> {
  dataUpdatedAt: number
  errorUpdatedAt: number
  errorUpdateCount: number
  failureCount: number
  failureReason: Failure | null
  fetchStatus: FetchStatus
  isEnabled: boolean
  isFetched: boolean
  isFetchedAfterMount: boolean
  isFetching: boolean
  isInitialLoading: boolean
  isPaused: boolean
  isRefetching: boolean
  isStale: boolean
  refetch: (options?: RefetchOptions) => Promise<UseQueryResult<Data, Failure>>
}

type State<Status, Data, Failure, Placeholder = false> = {
  status: Status
  data: Data
  error: Failure
  isPending: Status extends 'pending' ? true : false
  isLoading: Status extends 'pending' ? boolean : false
  isSuccess: Status extends 'success' ? true : false
  isError: Status extends 'error' ? true : false
  isLoadingError: Status extends 'error' ? boolean : false
  isRefetchError: Status extends 'error' ? boolean : false
  isPlaceholderData: Placeholder
}

/** The result of a query that is sure to have data: it suspends, or has `initialData`. */
export type DefinedUseQueryResult<Data = unknown, Failure = DefaultError> = Common<Data, Failure> &
  (State<'success', Data, null, boolean> | State<'error', Data, Failure>)

/** What `useQuery` returns. */
export type UseQueryResult<Data = unknown, Failure = DefaultError> = Common<Data, Failure> &
  (
    | State<'success', Data, null, boolean>
    | State<'error', Data, Failure>
    | State<'error', undefined, Failure>
    | State<'pending', undefined, null>
  )

interface Paging<Data, Failure> {
  hasNextPage: boolean
  hasPreviousPage: boolean
  isFetchingNextPage: boolean
  isFetchingPreviousPage: boolean
  isFetchNextPageError: boolean
  isFetchPreviousPageError: boolean
  fetchNextPage: (options?: RefetchOptions) => Promise<UseInfiniteQueryResult<Data, Failure>>
  fetchPreviousPage: (options?: RefetchOptions) => Promise<UseInfiniteQueryResult<Data, Failure>>
}

/** What `useInfiniteQuery` returns. */
export type UseInfiniteQueryResult<Data = unknown, Failure = DefaultError> = Paging<Data, Failure> &
  UseQueryResult<Data, Failure>

/** What `useSuspenseInfiniteQuery` returns. */
export type DefinedUseInfiniteQueryResult<Data = unknown, Failure = DefaultError> = Paging<
  Data,
  Failure
> &
  DefinedUseQueryResult<Data, Failure>

type Own = FetchResult & Partial<Omit<InfiniteResult, keyof FetchResult>>
type Action = 'refetch' | 'fetchNextPage' | 'fetchPreviousPage'

/** What a result is worked out from, beside ours. It lasts as long as its hook has one key. */
export interface Origin {
  readonly client: Client
  readonly key: QueryKey
  /** How many outcomes the query had had when the hook came to it. */
  readonly outcomesAtMount: number
  readonly actions: Record<Action, (options?: RefetchOptions) => Promise<unknown>>
  isOn: boolean
  networkMode?: NetworkMode | undefined
  lastAction?: Action
}

type Field = (own: Own, origin: Origin) => unknown

// Each field reads as few of ours as it can, since the component renders when any of those changes.
const isPaused: Field = (own, { networkMode }) =>
  own.paused || (mustWait(networkMode) && own.fetching)
const isFetching: Field = (own, origin) => own.fetching && !isPaused(own, origin)
const isPending = ({ status }: Own): boolean => status === 'loading' || status === 'idle'
const isLoading: Field = (own, origin) => own.loading && !isPaused(own, origin)
const isPageError = (own: Own, { lastAction }: Origin, action: string = 'Page'): boolean =>
  own.status === 'error' && !!lastAction?.includes(action)

/** A field of the query's record. It changes when these do, so reading them renders the component. */
function recorded(own: Own, { client, key }: Origin): ReturnType<typeof peekRecord> {
  void [own.updatedAt, own.failures, own.error]
  return peekRecord(client, key)
}

const QUERY_FIELDS: Record<keyof UseQueryResult, Field> = {
  status: (own) => (isPending(own) ? 'pending' : own.status),
  data: (own) => own.data,
  error: (own) => asThrown(own.error),
  isPending,
  isLoading,
  isInitialLoading: isLoading,
  isSuccess: (own) => own.status === 'success',
  isError: (own) => own.status === 'error',
  isLoadingError: (own) => own.status === 'error' && own.data === undefined,
  isRefetchError: (own, origin) =>
    own.status === 'error' && own.data !== undefined && !isPageError(own, origin),
  isPlaceholderData: (own) => own.isPlaceholder,
  fetchStatus: (own, origin) =>
    isPaused(own, origin) ? 'paused' : own.fetching ? 'fetching' : 'idle',
  isFetching,
  isPaused,
  isRefetching: (own, origin) =>
    isFetching(own, origin) && !own.loading && !own.fetchingNext && !own.fetchingPrevious,
  isStale: (own, { isOn }) => isOn && own.stale,
  isEnabled: (_, { isOn }) => isOn,
  isFetched: (own) => !isPending(own) && !own.isPlaceholder,
  isFetchedAfterMount(own, origin) {
    const { dataUpdateCount, errorUpdateCount } = recorded(own, origin)
    return dataUpdateCount + errorUpdateCount > origin.outcomesAtMount
  },
  dataUpdatedAt: (own) => (own.isPlaceholder ? 0 : (own.updatedAt ?? 0)),
  errorUpdatedAt: (own, origin) => recorded(own, origin).errorUpdatedAt,
  errorUpdateCount: (own, origin) => recorded(own, origin).errorUpdateCount,
  failureCount: (own, origin) => recorded(own, origin).fetchFailureCount,
  failureReason: (own, origin) => recorded(own, origin).fetchFailureReason,
  refetch: (_, { actions }) => actions.refetch,
}

const PAGING_FIELDS: Record<keyof Paging<unknown, unknown>, Field> = {
  hasNextPage: (own) => own.hasNext,
  hasPreviousPage: (own) => own.hasPrevious,
  isFetchingNextPage: (own) => own.fetchingNext,
  isFetchingPreviousPage: (own) => own.fetchingPrevious,
  isFetchNextPageError: (own, origin) => isPageError(own, origin, 'NextPage'),
  isFetchPreviousPageError: (own, origin) => isPageError(own, origin, 'PreviousPage'),
  fetchNextPage: (_, { actions }) => actions.fetchNextPage,
  fetchPreviousPage: (_, { actions }) => actions.fetchPreviousPage,
}

const results = /* @__PURE__ */ new WeakMap<object, UseQueryResult>()

/**
 * TanStack's result for one of ours. Its fields are getters, so a component still renders only for
 * those that it reads, and it keeps its identity as long as ours does.
 */
export function toResult(own: FetchResult, origin: Origin): UseQueryResult {
  if (results.has(own)) return results.get(own)!
  const fields = Object.entries({ ...QUERY_FIELDS, ...('fetchNext' in own && PAGING_FIELDS) })
  const result = {} as UseQueryResult
  for (const [name, field] of fields) {
    Object.defineProperty(result, name, { enumerable: true, get: () => field(own, origin) })
  }
  results.set(own, result)
  return result
}
