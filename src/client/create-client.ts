import { awaitData } from '../cache/awaiting'
import { createCache } from '../cache/create-cache'
import { ignore } from '../cache/errors'
import { open, retire, sweep } from '../cache/lifetime'
import type { Cache, CacheConfig, Entry } from '../cache/model'
import { guard, whenSettled } from '../cache/notify'
import { browserSources } from '../cache/presence'
import { checkOptions, DEFAULTS } from '../cache/settings'
import { sharedAfter } from '../cache/timers'
import { cancel, clear, invalidate, remove, set } from '../cache/transitions'
import { aliasesUnder, pairsOf } from '../http'
import { request } from './attempt'
import type { Client, ClientOptions, ClientFetchOptions } from './client'
import { identify, toObject } from './identity'
import type { InfiniteData, InfiniteQuery } from './lists/definition'
import { indexPages } from './lists/pages'
import { select } from './match'
import type { Query, QueryRef } from './query'
import { runQuery } from './run-query'

/**
 * Makes a client: one for an app in a browser, and one for each request on a server.
 *
 * @example
 * const client = createClient({ baseUrl: '/api', staleTime: 10_000 })
 */
export function createClient(options?: ClientOptions): Client {
  checkOptions(options)
  const config = {
    ...DEFAULTS,
    ...browserSources(),
    ...Object.fromEntries(pairsOf(options)),
    after: sharedAfter(),
    aliasOf: aliasesUnder(options),
  }
  const cache = createCache(config as CacheConfig, runQuery)

  /** Where no timer runs, this is what keeps an expired entry from being served. */
  const lookUp = (id: string): Entry | undefined => {
    sweep(cache)
    return cache.entries.get(id)
  }

  const read = (query: Query, options?: ClientFetchOptions): Promise<unknown> => {
    checkOptions(options)
    sweep(cache)
    return awaitData(cache, identify(query, true), toObject(query), options)
  }

  const client: Record<keyof Client, unknown> & { cache: Cache } & Pick<
      Client,
      'prefetch' | 'invalidate' | 'cancel' | 'remove' | 'subscribe'
    > = {
    cache,
    fetch: async (query: Query, options?: ClientFetchOptions) => read(query, options),
    // A malformed query has no entry to hold its error, so it is reported.
    prefetch: async (query, options) =>
      guard(cache, () => read(query, options))?.then(ignore, ignore),
    get(query: QueryRef): unknown {
      const entry = lookUp(identify(query))
      // A read is a use, so the entry moves to the back of the line for `maxEntries`.
      if (entry && cache.unused.delete(entry)) cache.unused.add(entry)
      return entry?.data
    },
    set(query: QueryRef, value: unknown): void {
      const id = identify(query)
      const current = lookUp(id)?.base
      const data: unknown = typeof value === 'function' ? value(current) : value
      if (data === undefined || cache.isSealed) return
      const object = toObject(query)
      const entry = open(cache, id, object)
      entry.gcTime = Math.max(entry.gcTime, object.gcTime ?? -1)
      // A list obeys the matches of its pages, and keeps their headers private, even if never mounted.
      const cursors = (data as Partial<InfiniteData> | null)?.cursors
      if (cursors && 'page' in object) indexPages(entry, query as InfiniteQuery, cursors)
      set(entry, data)
      retire(entry)
    },
    async invalidate(match) {
      await Promise.all([...invalidate(select(cache, match))].map(whenSettled))
    },
    cancel: (match) => select(cache, match).forEach(cancel),
    remove: (match) => remove(select(cache, match)),
    clear: () => clear(cache),
    // By these two, `auth` can tell that the user has signed out meanwhile.
    request: (input: string) =>
      request({ ...config, owner: cache, clearedAt: cache.clearedAt } as ClientOptions, input),
    subscribe(listener) {
      // Wrapped, so that one function can be subscribed twice and stopped once.
      const own: typeof listener = (event) => listener(event)
      cache.listeners.add(own)
      return () => void cache.listeners.delete(own)
    },
  }
  return client as unknown as Client
}
