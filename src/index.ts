'use client'

export type { InfiniteOptions, InfiniteResult } from './lists'
export type { DashboardOptions, DashboardResult, FetchResult, UseFetchOptions } from './reading'
export type { FailedMutation, Mutate, MutationResult } from './writes'
export * from './core'
export {
  FetchProvider,
  useClient,
  useDashboard,
  useFetch,
  useInfiniteFetch,
  useIsFetching,
  useMutation,
  useObjectUrl,
  useOnline,
  usePendingMutations,
  useUser,
  type FetchProviderProps,
} from './react'
export * from './storage'
export * from './timing'
export * from './react/suspense'
