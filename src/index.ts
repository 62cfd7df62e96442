'use client'

export type {
  DashboardOptions,
  DashboardResult,
  FetchResult,
  MutationResult,
  UseFetchOptions,
} from './client'
export * from './core'
export {
  FetchProvider,
  useClient,
  useDashboard,
  useFetch,
  useIsFetching,
  useMutation,
  useObjectUrl,
  usePendingMutations,
  type FetchProviderProps,
} from './react'
export * from './storage'
export * from './timing'
export * from './react/suspense'
