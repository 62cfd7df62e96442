// The entry point `react-freshet/tanstack`. It knows TanStack Query's option objects by their
// shape, and imports nothing from it or from React. The hooks are in `react/`.

export { hashKey, type DataTag, type DefaultError, type QueryKey, type Register } from './keys'
export { focusManager, onlineManager } from './managers'
export {
  mutationOptions,
  type CachedMutation,
  type MutateOptions,
  type MutationFilters,
  type MutationFunctionContext,
  type MutationState,
  type MutationStatus,
  type UseMutationOptions,
} from './mutations'
export {
  asQueryClient,
  defaultShouldDehydrateQuery,
  dehydrate,
  type InvalidateQueryFilters,
  type QueryClientMethods,
  type RefetchOptions,
  type Updater,
} from './query-client'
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
  type WithInitialData,
} from './query-options'
export { toMatch, type QueryFilters } from './records'
export {
  clientOf,
  MutationCache,
  QueryCache,
  queryClientOf,
  toClient,
  type DefaultOptions,
  type QueryClientConfig,
} from './to-client'
export { toList } from './to-list'
export { toMutation } from './to-mutation'
export { toQuery } from './to-query'
