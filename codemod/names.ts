// What each of TanStack Query's names is, and where its adapter lives.

/** The entry points that moved code imports from. Servers can use `core` and `adapters`. */
export const MODULES = {
  main: 'react-freshet',
  core: 'react-freshet/core',
  devtools: 'react-freshet/devtools',
  adapters: 'react-freshet/tanstack',
  hooks: 'react-freshet/tanstack/react',
} as const

/** One of those entry points. */
export type Module = keyof typeof MODULES

/**
 * The part that a site plays.
 *
 * - `read`: loads a key, by a hook or by the client. `options`: `queryOptions`.
 * - `write`: a mutation, or what watches mutations.
 * - `cache`: any other call of the client.
 * - `setup`: the client itself, its provider and what goes with them.
 * - `config`: what a client is made with.
 * - `result`: the type of a hook's result.
 * - `pages`: the shape of an infinite query's data.
 * - `helper`: any other value or type that has an adapter.
 * - `mock`, `spy`: a test's stand-in for the module, or for a client's method.
 * - `other`: what has none.
 */
export type Role =
  | 'read'
  | 'options'
  | 'write'
  | 'cache'
  | 'setup'
  | 'config'
  | 'result'
  | 'pages'
  | 'helper'
  | 'mock'
  | 'spy'
  | 'other'

/** One export. `as` is its adapter's name, where that differs. */
export interface Export {
  role: Role
  module?: Module
  as?: string
}

function list(role: Role, module: Module | undefined, names: string): [string, Export][] {
  return names.split(/\s+/).map((item) => {
    const [name, as] = item.split(':')
    return [name!, { role, module, as }]
  })
}

/** The exports that can move. */
export const EXPORTS: ReadonlyMap<string, Export> = new Map([
  ...list(
    'read',
    'hooks',
    `useQuery useSuspenseQuery useInfiniteQuery useSuspenseInfiniteQuery useQueries
    useSuspenseQueries usePrefetchQuery usePrefetchInfiniteQuery`,
  ),
  ...list('options', 'adapters', 'queryOptions infiniteQueryOptions'),
  ...list('write', 'hooks', 'useMutation useIsMutating useMutationState'),
  ...list('cache', 'hooks', 'useIsFetching'),
  ...list(
    'setup',
    undefined,
    `QueryClient useQueryClient QueryClientProvider dehydrate hydrate HydrationBoundary
    DehydratedState ReactQueryDevtools ReactQueryDevtoolsPanel`,
  ),
  ...list(
    'config',
    'adapters',
    `QueryCache MutationCache DefaultOptions QueryClientConfig defaultShouldDehydrateQuery
    focusManager onlineManager`,
  ),
  ...list(
    'result',
    'hooks',
    `UseQueryResult QueryObserverResult:UseQueryResult UseBaseQueryResult:UseQueryResult
    DefinedUseQueryResult UseSuspenseQueryResult:DefinedUseQueryResult UseInfiniteQueryResult
    InfiniteQueryObserverResult:UseInfiniteQueryResult DefinedUseInfiniteQueryResult
    UseSuspenseInfiniteQueryResult:DefinedUseInfiniteQueryResult UseMutationResult
    UseBaseMutationResult:UseMutationResult MutationObserverResult:UseMutationResult
    QueryObserverBaseResult:UseQueryResult DefinedQueryObserverResult:DefinedUseQueryResult`,
  ),
  ...list('pages', undefined, 'InfiniteData'),
  ...list(
    'helper',
    'adapters',
    `skipToken keepPreviousData mutationOptions hashKey isServer SkipToken QueryKey
    MutationKey:QueryKey DataTag DefaultError Updater Query:CachedQuery Mutation:CachedMutation
    QueryState QueryStatus FetchStatus MutationState MutationStatus QueryFilters
    InvalidateQueryFilters RefetchQueryFilters:QueryFilters MutationFilters RefetchOptions
    QueryFunction QueryFunctionContext MutationFunction MutationFunctionContext MutateOptions UseMutationOptions
    MutationOptions:UseMutationOptions UseQueryOptions QueryOptions:UseQueryOptions
    FetchQueryOptions:UseQueryOptions UseSuspenseQueryOptions:UseQueryOptions
    UndefinedInitialDataOptions:UseQueryOptions UseInfiniteQueryOptions
    UseSuspenseInfiniteQueryOptions:UseInfiniteQueryOptions UseBaseQueryOptions:UseQueryOptions
    QueryObserverOptions:UseQueryOptions UnusedSkipTokenOptions:UseQueryOptions
    FetchNextPageOptions:RefetchOptions FetchPreviousPageOptions:RefetchOptions
    InvalidateOptions:RefetchOptions ResetOptions:RefetchOptions`,
  ),
  ...list(
    'helper',
    'hooks',
    `QueryErrorResetBoundary useQueryErrorResetBoundary UseMutateFunction UseMutateAsyncFunction`,
  ),
])

/** The client's methods that load one query. */
export const LOADING_METHOD =
  /^(query|infiniteQuery|(pre)?fetch(Infinite)?Query|ensure(Infinite)?QueryData)$/

/** Its other methods that have an adapter. */
export const CACHE_METHOD =
  /^([gs]etQuer(y|ies)Data|getQueryState|(invalidate|refetch|reset|cancel|remove)Queries|clear|isFetching|isMutating|getDefaultOptions|set(Query|Mutation)Defaults)$/

/** Its methods whose first argument is a key, where the others' is an object. */
export const TAKES_KEY = /^([gs]etQueryData|getQueryState|[gs]etQueryDefaults)$/

/** Its methods that nothing else is likely to have. In untyped code, they tell a client. */
export const TELLING_METHOD =
  /^([gs]etQuer(y|ies)Data|getQueryState|(invalidate|refetch|reset|cancel|remove)Queries|(pre)?fetch(Infinite)?Query|ensure(Infinite)?QueryData|[gs]et(Query|Mutation)(Cache|Defaults)|resumePausedMutations)$/

/** Options that no adapter obeys. */
export const REFUSED_OPTION =
  /^(structuralSharing|queryKeyHashFn|persister|retryOnMount|experimental_prefetchInRender|(de)?serializeData|shouldDehydrateMutation)$/

/** Exports that need no client, and so can stay with no effect on the rest. */
export const STANDALONE =
  /^(replaceEqualDeep|partialMatchKey|noop|notifyManager|environmentManager|timeoutManager|isCancelledError|CancelledError)$/
