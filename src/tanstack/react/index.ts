'use client'

// The entry point `react-freshet/tanstack/react`: TanStack Query's hooks, on our cache.

export type {
  DefinedUseInfiniteQueryResult,
  DefinedUseQueryResult,
  UseInfiniteQueryResult,
  UseQueryResult,
} from './results'
export {
  HydrateBoth,
  QueryErrorResetBoundary,
  useIsFetching,
  usePrefetchInfiniteQuery,
  usePrefetchQuery,
  useQueryErrorResetBoundary,
} from './small-hooks'
export {
  useIsMutating,
  useMutation,
  useMutationState,
  type UseMutateAsyncFunction,
  type UseMutateFunction,
  type UseMutationResult,
} from './use-mutation'
export { useQueries, useSuspenseQueries } from './use-queries'
export { useInfiniteQuery, useQuery, useSuspenseInfiniteQuery, useSuspenseQuery } from './use-query'
