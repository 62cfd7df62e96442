export { FetchBoundary, type FetchBoundaryProps } from './fetch-boundary'
export { Hydrate, type HydrateProps } from './hydrate'
export { useSuspenseDashboard } from './use-suspense-dashboard'
export {
  useSuspenseFetch,
  type SuspenseFetchResult,
  type UseSuspenseFetchOptions,
} from './use-suspense-fetch'
export {
  useSuspenseInfiniteFetch,
  type SuspenseInfiniteOptions,
  type SuspenseInfiniteResult,
} from './use-suspense-infinite-fetch'
