import { createClient, type Client, type ClientOptions } from '../client'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { finishLoads } from './finish-loads'
import { containsKey, type DefaultError, type QueryKey } from './keys'
import { focusSwitch, onlineSwitch } from './managers'
import type { MutationCacheConfig, UseMutationOptions } from './mutation-options'
import { defined, readSettings, retrySettings, type RetryOptions } from './options'
import type { AnyOptions, CachedQuery, UseQueryOptions } from './query-options'
import { describe, recordsOf } from './records'
import { refuseUnsupported } from './refusals'
import { waitOnline } from './wait-online'

/** The callbacks that hear of every query's outcome. */
export interface QueryCacheConfig {
  onSuccess?(data: unknown, query: CachedQuery<unknown, unknown>): unknown
  onError?(error: DefaultError, query: CachedQuery<unknown, unknown>): unknown
  onSettled?(
    data: unknown,
    error: DefaultError | null,
    query: CachedQuery<unknown, unknown>,
  ): unknown
}

/** Holds the callbacks for `toClient`. The queries themselves are in the client. */
export class QueryCache {
  constructor(readonly config: QueryCacheConfig = {}) {}
}

/** Holds the callbacks for `toClient`. */
export class MutationCache {
  constructor(readonly config: MutationCacheConfig = {}) {}
}

/** The defaults of a client. */
export interface DefaultOptions<Failure = DefaultError> {
  queries?: Omit<UseQueryOptions<unknown, Failure>, 'queryKey'> | undefined
  mutations?: UseMutationOptions<unknown, Failure, unknown> | undefined
  dehydrate?: { shouldDehydrateQuery?(query: CachedQuery): boolean } | undefined
}

/** What `new QueryClient` takes. */
export interface QueryClientConfig {
  defaultOptions?: DefaultOptions | undefined
  queryCache?: QueryCache | undefined
  mutationCache?: MutationCache | undefined
}

/** TanStack's own client, as far as the adapters use it. */
export interface ForeignClient {
  getDefaultOptions(): object
  getQueryCache(): { config: object }
  getMutationCache(): { config: object }
}

/** What the adapters keep beside a client. */
interface Setup extends QueryClientConfig {
  readonly queryDefaults: [QueryKey, object][]
  readonly mutationDefaults: [QueryKey, object][]
  /** The `QueryClient` that serves the rest of the app, while both libraries are in use. */
  foreign?: ForeignClient
}

/** A client's setup. One from `createClient` has a blank one, and so keeps its own defaults. */
export const setupOf = /* @__PURE__ */ lazyWeakMap<Client, Setup>(() => ({
  queryDefaults: [],
  mutationDefaults: [],
}))

/** Those of `defaults` whose key `key` contains, merged. */
export function defaultsFor(defaults: [QueryKey, object][], key: QueryKey | undefined): object {
  const found = defaults.filter(([pattern]) => containsKey(key, pattern))
  return Object.assign({}, ...found.map(([, options]) => options)) as object
}

/** A query's options over the defaults of its key and its client. */
export function withDefaults(client: Client, given: object): AnyOptions {
  const { defaultOptions, queryDefaults } = setupOf(client)
  const { queryKey } = Object(given) as AnyOptions
  if (!Array.isArray(queryKey)) throw new TypeError('A query needs a queryKey: an array')
  const all = { ...defaultOptions?.queries, ...defaultsFor(queryDefaults, queryKey), ...given }
  refuseUnsupported(all)
  return all as AnyOptions
}

/** `retry` and `retryDelay` as TanStack Query means them: a count allows any error, a 404 too. */
export function exactRetry<Failure>({
  retry,
  retryDelay = (failures) => Math.min(1000 * 2 ** failures, 30_000),
}: RetryOptions<Failure>): ReturnType<typeof retrySettings> {
  const isCount = retry === true || (typeof retry === 'number' && retry > 0)
  const limit = retry === true ? Infinity : Number(retry)
  return defined(
    retrySettings({ retry: isCount ? (failures) => failures < limit : retry, retryDelay }),
  )
}

/**
 * Makes a client with the defaults of TanStack Query, and those of `config` over them. `options`
 * are those of `createClient`.
 *
 * @example
 * const client = toClient({ defaultOptions: { queries: { staleTime: 60_000 } } }, { baseUrl: '/api' })
 */
export function toClient(config: QueryClientConfig = {}, options?: ClientOptions): Client {
  const queries = (config.defaultOptions?.queries ?? {}) as AnyOptions
  refuseUnsupported(queries)
  const client = createClient({
    staleTime: 0,
    ...readSettings({ ...queries, meta: undefined }),
    ...exactRetry({ ...queries, retry: queries.retry ?? (typeof window === 'undefined' ? 0 : 3) }),
    focusSource: focusSwitch,
    onlineSource: onlineSwitch,
    ...options,
  })
  Object.assign(setupOf(client), config)
  // The records must hear of an event before the callbacks do.
  recordsOf(client)
  finishLoads(client)
  waitOnline(client, queries.networkMode, config.defaultOptions?.mutations?.networkMode)
  const callbacks = config.queryCache?.config
  if (callbacks) {
    client.subscribe((event) => {
      if ((event.type !== 'success' && event.type !== 'error') || !event.entry.key) return
      const query = describe(client, event.entry)
      const { data, error } = query.state as CachedQuery['state']
      if (event.type === 'success') callbacks.onSuccess?.(data, query)
      else callbacks.onError?.(error!, query)
      callbacks.onSettled?.(data, error, query)
    })
  }
  return client
}
