import type { InfiniteData } from '../../lists'
import * as React from 'react'
import { useClient, useFetch, useInfiniteFetch } from '../../react'
import { useSuspenseFetch, useSuspenseInfiniteFetch } from '../../react/suspense'
import type { FetchResult } from '../../reading'
import type { DefaultError, QueryKey } from '../keys'
import type {
  ForeignInfiniteOptions,
  UseInfiniteQueryOptions,
  UseQueryOptions,
  WithInitialData,
} from '../query-options'
import { createQueryObserver, type Plan } from './observer'
import type {
  DefinedUseInfiniteQueryResult,
  DefinedUseQueryResult,
  UseInfiniteQueryResult,
  UseQueryResult,
} from './results'

function usePlan(options: object, suspends?: boolean): Plan {
  const [observe] = React.useState(createQueryObserver)
  return observe(useClient(), options, suspends)
}

function useResult(plan: Plan, own: unknown): UseQueryResult {
  React.useEffect(() => plan.commit())
  return plan.toResult(own as FetchResult)
}

// The last overload of each hook takes options that are typed by TanStack Query, as a generator's are.

/** TanStack Query's `useQuery`, on `useFetch`. */
export function useQuery<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
>(
  options: UseQueryOptions<FnData, Failure, Data, Key> & WithInitialData<FnData>,
): DefinedUseQueryResult<NoInfer<Data>, Failure>
export function useQuery<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
>(options: UseQueryOptions<FnData, Failure, Data, Key>): UseQueryResult<NoInfer<Data>, Failure>
export function useQuery<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
>(
  options: UseQueryOptions<FnData, Failure, Data, Key, never>,
): UseQueryResult<NoInfer<Data>, Failure>
export function useQuery(options: object): unknown {
  const plan = usePlan(options)
  return useResult(plan, useFetch(plan.query, plan.options))
}

/** TanStack Query's `useSuspenseQuery`, on `useSuspenseFetch`. */
export function useSuspenseQuery<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
>(options: UseQueryOptions<FnData, Failure, Data, Key>): DefinedUseQueryResult<Data, Failure>
export function useSuspenseQuery<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
>(options: UseQueryOptions<FnData, Failure, Data, Key, never>): DefinedUseQueryResult<Data, Failure>
export function useSuspenseQuery(options: object): unknown {
  const plan = usePlan(options, true)
  return useResult(plan, useSuspenseFetch(plan.query, plan.options))
}

/** TanStack Query's `useInfiniteQuery`, on `useInfiniteFetch`. Its data has `cursors` for `pageParams`. */
export function useInfiniteQuery<
  Page,
  Failure = DefaultError,
  Data = InfiniteData<Page>,
  Key extends QueryKey = QueryKey,
  Cursor = unknown,
>(
  options: UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor> &
    WithInitialData<InfiniteData<Page, Cursor>>,
): DefinedUseInfiniteQueryResult<Data, Failure>
export function useInfiniteQuery<
  Page,
  Failure = DefaultError,
  Data = InfiniteData<Page>,
  Key extends QueryKey = QueryKey,
  Cursor = unknown,
>(
  options: UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor>,
): UseInfiniteQueryResult<Data, Failure>
export function useInfiniteQuery<
  Page,
  Failure = DefaultError,
  Data = InfiniteData<Page>,
  Key extends QueryKey = QueryKey,
  Cursor = unknown,
>(
  options: ForeignInfiniteOptions<Page, Failure, Data, Key, Cursor>,
): UseInfiniteQueryResult<Data, Failure>
export function useInfiniteQuery(options: object): unknown {
  const plan = usePlan(options)
  return useResult(plan, useInfiniteFetch(plan.query, plan.options as object))
}

/** TanStack Query's `useSuspenseInfiniteQuery`, on `useSuspenseInfiniteFetch`. */
export function useSuspenseInfiniteQuery<
  Page,
  Failure = DefaultError,
  Data = InfiniteData<Page>,
  Key extends QueryKey = QueryKey,
  Cursor = unknown,
>(
  options: UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor>,
): DefinedUseInfiniteQueryResult<Data, Failure>
export function useSuspenseInfiniteQuery<
  Page,
  Failure = DefaultError,
  Data = InfiniteData<Page>,
  Key extends QueryKey = QueryKey,
  Cursor = unknown,
>(
  options: ForeignInfiniteOptions<Page, Failure, Data, Key, Cursor>,
): DefinedUseInfiniteQueryResult<Data, Failure>
export function useSuspenseInfiniteQuery(options: object): unknown {
  const plan = usePlan(options, true)
  return useResult(plan, useSuspenseInfiniteFetch(plan.query, plan.options as object))
}
