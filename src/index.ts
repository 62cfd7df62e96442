'use client'

export type {
  DashboardOptions,
  DashboardResult,
  FetchResult,
  InfiniteOptions,
  InfiniteResult,
  MutationResult,
  UseFetchOptions,
} from './client'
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
  type FetchProviderProps,
} from './react'
export * from './storage'
export * from './timing'
export * from './react/suspense'
