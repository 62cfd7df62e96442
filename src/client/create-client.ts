import { awaitData } from '../cache/awaiting'
import { createCache } from '../cache/create-cache'
import { ignore, ignoreFailure } from '../cache/errors'
import { clear, remove } from '../cache/forget'
import { sweep, touch } from '../cache/lifetime'
import type { Cache, CacheConfig, Entry } from '../cache/model'
import { guard, whenSettled } from '../cache/notify'
import { addPlugin, announceUse, noteFailure } from '../cache/plugins'
import { restOf } from '../cache/policy'
import { browserSources } from '../cache/presence'
import { ASKING, checkSession, type Session } from '../cache/session'
import { set } from '../cache/set'
import { checkOptions, DEFAULTS, type ReloadOptions } from '../cache/settings'
import { sharedAfter } from '../cache/timers'
import { cancel } from '../cache/transitions'
import { aliasesUnder, pairsOf } from '../http'
import type { InfiniteData, InfiniteQuery } from '../lists/definition'
import { indexPages, isList } from '../lists/pages'
import { awaitList } from '../lists/reload'
import { request } from './attempt'
import type { Client, ClientFetchOptions, ClientOptions } from './client'
import { identify, toObject } from './identity'
import { announceChange, invalidateMatches } from './invalidate'
import { select, type Match } from './match'
import { guardHeaders } from './one-request'
import type { Query, QueryRef } from './query'
import { runQuery } from './run-query'
import { configForDirect } from './sending'
import { createSetUser, toUser, type UserSource } from './user'

/** One getter for all: V8 keeps a getter in a shared hidden class, so a closure would leak a client. */
function sessionOf(this: { currentSession(): Session }): Session {
  return this.currentSession()
}

/**
 * Makes a client: one for an app in a browser, and one for each request on a server.
 *
 * @example
 * const client = createClient({ baseUrl: '/api', staleTime: 10_000 })
 */
export function createClient(options?: ClientOptions): Client {
  checkOptions(options)
  const guardedHeaders = guardHeaders(options ?? {}, () => cache)
  const config = {
    ...DEFAULTS,
    ...browserSources(),
    ...Object.fromEntries(pairsOf(options)),
    ...(guardedHeaders && { headers: guardedHeaders }),
    after: sharedAfter(),
    aliasOf: aliasesUnder(options),
    beforeSend: () => checkSession(cache.session),
    onReply: () => cache.plugins.forEach((plugin) => plugin.onReply?.()),
    currentSession: () => cache.session,
  }
  // A load ends with its session, so whichever is running belongs to the current one.
  Object.defineProperties(config, { session: { enumerable: true, get: sessionOf } })
  const given = options?.user
  const attachUser = (given as UserSource | undefined)?.['~attach']
  const isNobody = given === undefined || given === false
  const start = attachUser ? ASKING : { user: isNobody ? undefined : toUser(given) }
  const cache: Cache = createCache(config as CacheConfig, runQuery, start)

  /** Where no timer runs, this is what keeps an expired entry from being served. */
  const lookUp = (id: string): Entry | undefined => {
    sweep(cache)
    return cache.entries.get(id)
  }

  const read = (query: Query | InfiniteQuery, options?: ClientFetchOptions): Promise<unknown> => {
    checkOptions(options)
    sweep(cache)
    if (isList(query)) return awaitList(cache, query, options)
    return awaitData(cache, identify(query, true), toObject(query), options)
  }

  /** Cached data needs no request, so on a server this is what notices another visitor. */
  const forVisitor = <T>(run: () => Promise<T>): Promise<T> => {
    const checking = cache.entries.size ? guardedHeaders?.() : undefined
    if (!checking) return run()
    const result = new Promise<T>((resolve) => resolve(run()))
    result.catch(ignore)
    return checking.then(() => result)
  }

  const client: Record<keyof Client, unknown> & { cache: Cache } & Pick<
      Client,
      'prefetch' | 'cancel' | 'setUser' | 'subscribe'
    > = {
    cache,
    fetch: async (query: Query, options?: ClientFetchOptions) =>
      forVisitor(() => read(query, options)),
    prefetch(query, options) {
      const load = (): unknown => {
        // failure ── a layout renders and prefetches ── its page suspends again ── failure ...
        const entry = lookUp(identify(query))
        return (entry && restOf(entry)) || read(query as Query, options)
      }
      // A malformed query has no entry to hold its error, so it is reported.
      const done = forVisitor(() => Promise.resolve(guard(cache, load)).then(ignore, ignoreFailure))
      // A prefetch that nobody awaits steers nobody.
      done.catch(ignore)
      return done
    },
    get(query: QueryRef): unknown {
      const entry = lookUp(identify(query))
      if (!entry) return undefined
      touch(entry)
      announceUse(entry, toObject(query))
      return entry.data
    },
    set(query: QueryRef, value: unknown): void {
      sweep(cache)
      set(cache, identify(query), toObject(query), value, (entry, data) => {
        // A list obeys the matches of its pages, and keeps their headers private, even if never mounted.
        const cursors = (data as Partial<InfiniteData> | null)?.cursors
        if (cursors && isList(query)) indexPages(entry, query, cursors)
      })
    },
    async invalidate(match?: Match, options?: ReloadOptions) {
      const entries = invalidateMatches(cache, [match], options)
      if (options?.reload !== false) await Promise.all([...entries].map(whenSettled))
    },
    cancel: (match) => select(cache, match).forEach(cancel),
    remove(match?: Match, options?: ReloadOptions) {
      announceChange(cache, [match], options)
      remove(select(cache, match), options)
    },
    clear: (options?: ReloadOptions) => clear(cache, options),
    setUser: createSetUser(cache),
    request(input: string) {
      const config = configForDirect(cache)
      // Checked again, or one user's reply would reach code that by then runs for another.
      return request(config, input)
        .finally(config.beforeSend)
        .catch((error: unknown) => {
          noteFailure(cache, error)
          throw error
        })
    },
    subscribe: (listener) => addPlugin(cache, { onEvent: (event) => listener(event) }),
  }
  attachUser?.(client)
  return client as unknown as Client
}
