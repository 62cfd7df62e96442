'use client'

export type { DashboardOptions, DashboardResult, FetchResult, UseFetchOptions } from './client'
export * from './core'
export {
  FetchProvider,
  useClient,
  useDashboard,
  useFetch,
  useIsFetching,
  useObjectUrl,
  type FetchProviderProps,
} from './react'
export * from './storage'
export * from './timing'
