import { ignore, type EntryInfo } from '../cache'
import { getAll, type Client } from '../client'
import { wallTime } from '../shared/clock'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type {
  Ensuring,
  InvalidateQueryFilters,
  Listing,
  QueryClientMethods,
  RefetchOptions,
  SetDataOptions,
} from './client-types'
import { loaderOf } from './finish-loads'
import { hashKey, toKey, type QueryKey } from './keys'
import type { MutationFilters } from './mutation-options'
import { findMutations, forgetMutations } from './mutations'
import { clientOf } from './pairing'
import type { AnyOptions } from './query-options'
import { asThrown, describe, matchOf, openRecord, peekRecord, type QueryFilters } from './records'
import { resolve, seed } from './resolve'
import { setupOf, withDefaults, type ForeignClient } from './to-client'

type FetchOptions = AnyOptions & Ensuring & { pages?: number }

function listing<Item, Filters>(
  findAll: (filters?: Filters) => Item[],
  clear: () => void,
): Listing<Item, Filters> {
  return {
    findAll,
    clear,
    getAll: () => findAll(),
    find: (filters) => findAll({ exact: true, ...filters })[0],
  }
}

/** The methods that load one query. */
function loadingMethods(client: Client): Partial<Record<keyof QueryClientMethods, unknown>> {
  const fetch = async (given: FetchOptions): Promise<unknown> => {
    const options = withDefaults(client, given)
    // A call does not retry unless it is told to.
    const query = resolve(client, { ...options, retry: options.retry ?? false })
    seed(client, options, query)
    openRecord(client, query.key).lastOptions = options
    try {
      return await client.fetch(query, { pages: given.pages })
    } catch (error) {
      throw asThrown(error)
    }
  }
  const select = async (given: FetchOptions): Promise<unknown> => {
    const data = await fetch(given)
    return given.select ? given.select(data) : data
  }
  const prefetch = (given: FetchOptions): Promise<void> => fetch(given).then(ignore, ignore)
  const ensure = async (given: FetchOptions): Promise<unknown> => {
    const data = client.get({ key: toKey(given.queryKey) })
    if (data === undefined) return fetch(given)
    if (given.revalidateIfStale) void prefetch(given)
    return data
  }
  // The first page alone needs no way to the next.
  const paged = (load: typeof fetch) => (given: FetchOptions) =>
    load({ getNextPageParam: () => null, ...given })
  return {
    query: select,
    fetchQuery: fetch,
    prefetchQuery: prefetch,
    ensureQueryData: ensure,
    infiniteQuery: paged(select),
    fetchInfiniteQuery: paged(fetch),
    prefetchInfiniteQuery: paged(prefetch),
    ensureInfiniteQueryData: paged(ensure),
  }
}

/**
 * TanStack's `clear` ends no session, so a sign-out that is under way keeps its result and its
 * callbacks. Mounted hooks load again, unless that is what brings the call about:
 *
 *   401 ── clear ── reload ── 401 ── clear ── …
 */
function createClear(client: Client): () => void {
  let rounds = 0
  const isReloading = ({ key }: EntryInfo): boolean => {
    const { lastLoad, fetchStatus, errorUpdatedAt } = peekRecord(client, key ?? [])
    return !!lastLoad?.isReset && (fetchStatus !== 'idle' || wallTime() - errorUpdatedAt < 1000)
  }
  return () => {
    rounds = getAll(client, isReloading).length ? rounds + 1 : 0
    client.remove((entry) => rounds < 2 || !isReloading(entry))
  }
}

/** The methods that read, edit or refetch what is cached. */
function cacheMethods(client: Client): Partial<Record<keyof QueryClientMethods, unknown>> {
  const find = (filters?: QueryFilters): ReturnType<typeof getAll> =>
    getAll(client, matchOf(client, filters))
  const keysOf = (filters?: QueryFilters): QueryKey[] => find(filters).map(({ key }) => key!)
  const clearQueries = createClear(client)

  const isInUse = (key: QueryKey): boolean => {
    const { lastLoad } = peekRecord(client, key)
    return describe(client, { key }).isActive() || (!!lastLoad && !!loaderOf(lastLoad.entry))
  }

  function set(
    key: QueryKey,
    updater: unknown,
    { updatedAt = Infinity }: SetDataOptions = {},
  ): unknown {
    const data: unknown = typeof updater === 'function' ? updater(client.get({ key })) : updater
    // A value would abort a load under way, which TanStack Query lets finish.
    client.set({ key }, peekRecord(client, key).fetchStatus === 'idle' ? data : () => data)
    if (data !== undefined && updatedAt < wallTime() - 1000)
      void client.invalidate({ key }, { reload: false })
    return data
  }

  /** Refetches a key through its hooks, or if it has none, as it last loaded. */
  async function refetch(key: QueryKey, options: RefetchOptions = {}): Promise<void> {
    const { lastLoad, fetchStatus } = peekRecord(client, key)
    const isJoining = options.cancelRefetch === false && fetchStatus === 'fetching'
    const loads = isJoining ? [] : [client.invalidate({ key })]
    if (lastLoad && (isJoining || !lastLoad.entry.subscribers.size)) {
      loads.push(client.prefetch(lastLoad.query, { staleTime: 0 }))
    }
    await Promise.all(loads)
    const error = options.throwOnError && getAll(client, { key })[0]?.error
    if (error) throw asThrown(error)
  }

  return {
    getQueryData: (queryKey: QueryKey) => client.get({ key: toKey(queryKey) }),
    setQueryData: (queryKey: QueryKey, updater: unknown, options?: SetDataOptions) =>
      set(toKey(queryKey), updater, options),
    getQueryState(queryKey: QueryKey) {
      const [entry] = find({ queryKey, exact: true })
      return entry && describe(client, entry).state
    },
    getQueriesData: (filters: QueryFilters) => find(filters).map(({ key, data }) => [key, data]),
    setQueriesData: (filters: QueryFilters, updater: unknown, options?: SetDataOptions) =>
      keysOf(filters).map((key) => [key, set(key, updater, options)]),
    async invalidateQueries(filters: InvalidateQueryFilters = {}, options?: RefetchOptions) {
      const type = filters.refetchType ?? filters.type ?? 'active'
      const match = matchOf(client, filters)
      if (type === 'active' && !options) return client.invalidate(match)
      const isRefetched = (key: QueryKey): boolean =>
        type === 'all' || type === (isInUse(key) ? 'active' : 'inactive')
      await Promise.all(
        keysOf(filters).map((key) =>
          isRefetched(key) ? refetch(key, options) : client.invalidate({ key }, { reload: false }),
        ),
      )
    },
    async refetchQueries(filters?: QueryFilters, options?: RefetchOptions) {
      await Promise.all(keysOf(filters).map((key) => refetch(key, options)))
    },
    async resetQueries(filters?: QueryFilters) {
      const keys = keysOf(filters)
      for (const key of keys) client.remove({ key })
      // The hooks' loads have not begun yet, so this only waits for them.
      await Promise.all(keys.map((key) => client.invalidate({ key })))
    },
    cancelQueries: async (filters?: QueryFilters) => client.cancel(matchOf(client, filters)),
    removeQueries: (filters?: QueryFilters) => client.remove(matchOf(client, filters)),
    clear() {
      clearQueries()
      forgetMutations(client)
    },
    getQueryCache: () =>
      listing(
        (filters?: QueryFilters) => find(filters).map((entry) => describe(client, entry)),
        clearQueries,
      ),
    getMutationCache: () =>
      listing(
        (filters?: MutationFilters) => findMutations(client, filters),
        () => forgetMutations(client),
      ),
    isFetching: (filters?: QueryFilters) => find({ ...filters, fetchStatus: 'fetching' }).length,
    isMutating: (filters?: MutationFilters) =>
      findMutations(client, { ...filters, status: 'pending' }).length,
  }
}

function defaultsMethods(client: Client): Partial<Record<keyof QueryClientMethods, unknown>> {
  const setup = setupOf(client)
  const setIn = (list: [QueryKey, object][]) => (key: QueryKey, options: object) => {
    const at = list.findIndex(([other]) => hashKey(other) === hashKey(key))
    list[at < 0 ? list.length : at] = [key, options]
  }
  return {
    getDefaultOptions: () => setup.defaultOptions ?? {},
    setQueryDefaults: setIn(setup.queryDefaults),
    setMutationDefaults: setIn(setup.mutationDefaults),
  }
}

type Methods = Record<string, (...args: unknown[]) => unknown>

/** Methods that act on both caches, since a key may be in either. Loading stays ours alone. */
function onBoth(ours: Methods, theirs: Methods): Methods {
  const joined = (name: string): Methods[string] =>
    function (...args) {
      const [own, other] = [ours[name]!(...args), theirs[name]!(...args)]
      if (own instanceof Promise) return Promise.all([own, other]).then(ignore)
      if (/Cache$/.test(name)) {
        const caches = [own, other] as Listing<unknown, unknown>[]
        return listing(
          (filters) => caches.flatMap((cache) => cache.findAll(filters)),
          () => caches.forEach((cache) => cache.clear()),
        )
      }
      if (/^is/.test(name)) return (own as number) + (other as number)
      if (/Queries/.test(name) && Array.isArray(own)) return own.concat(other)
      return own === undefined ? other : own
    }
  const names = Object.keys(ours).filter((name) => name !== 'getDefaultOptions')
  return Object.fromEntries(names.map((name) => [name, joined(name)]))
}

const methodsOf = /* @__PURE__ */ lazyWeakMap((client: Client) => {
  const own = { ...cacheMethods(client), ...defaultsMethods(client) } as Methods
  const foreign = setupOf(client).foreign as Methods | undefined
  return { ...own, ...(foreign && onBoth(own, foreign)), ...loadingMethods(client) }
})

/**
 * A client under the method names of TanStack's `QueryClient`. If `clientOf` has paired it with
 * one of those, the methods that do not load act on both.
 *
 * @example
 * await asQueryClient(client).refetchQueries({ queryKey: ['todos'], type: 'inactive' })
 */
export function asQueryClient(client: Client | ForeignClient): QueryClientMethods {
  return methodsOf(clientOf(client)) as QueryClientMethods
}
