// The entry point `react-freshet/tanstack`. It knows TanStack Query's option objects by their
// shape, and imports nothing from it or from React. The hooks are in `react/`.

export type {
  InvalidateQueryFilters,
  QueryClientMethods,
  RefetchOptions,
  Updater,
} from './client-types'
export { defaultShouldDehydrateQuery, dehydrate, dehydrateBoth } from './dehydrate'
export { hashKey, type DataTag, type DefaultError, type QueryKey, type Register } from './keys'
export { focusManager, onlineManager } from './managers'
export {
  mutationOptions,
  type CachedMutation,
  type MutateOptions,
  type MutationFilters,
  type MutationFunction,
  type MutationFunctionContext,
  type MutationState,
  type MutationStatus,
  type UseMutationOptions,
} from './mutation-options'
export { clientOf, queryClientOf, shareManager } from './pairing'
export { asQueryClient } from './query-client'
export {
  infiniteQueryOptions,
  keepPreviousData,
  queryOptions,
  skipToken,
  type CachedQuery,
  type FetchStatus,
  type QueryFunction,
  type QueryFunctionContext,
  type QueryState,
  type QueryStatus,
  type SkipToken,
  type UseInfiniteQueryOptions,
  type UseQueryOptions,
} from './query-options'
export { toMatch, type QueryFilters } from './records'
export {
  MutationCache,
  QueryCache,
  toClient,
  type DefaultOptions,
  type QueryClientConfig,
} from './to-client'
export { toList } from './to-list'
export { toMutation } from './to-mutation'
export { toQuery } from './to-query'
