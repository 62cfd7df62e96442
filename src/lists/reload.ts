// Loading a list as a whole. `client.fetch` reaches this file, so every app has it: what only the
// hooks need belongs elsewhere.

import { awaitData } from '../cache/awaiting'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Cache, Entry, Load } from '../cache/model'
import { checkAmount, checkOptions } from '../cache/settings'
import { hasEnv } from '../shared/dev'
import type { ClientFetchOptions } from '../client/client'
import { identify } from '../client/identity'
import type { FnQuery } from '../client/query'
import type { InfiniteData, InfiniteQuery } from './definition'
import { cursorBeyond, indexPages, isSameCursor, loadPage } from './pages'

/** A load of a list remembers how far it got, so that a retry goes on from the page that failed. */
const progressOf = /* @__PURE__ */ lazyWeakMap<Load, InfiniteData>(() => ({
  pages: [],
  cursors: [],
}))

/** The plain query whose entry holds a list. In development, throws if the list is malformed. */
export function listQuery(cache: Cache, list: InfiniteQuery): FnQuery {
  if (hasEnv && process.env.NODE_ENV !== 'production') {
    if (typeof list.page !== 'function' || typeof list.next !== 'function') {
      throw new TypeError('An infinite list needs the functions page and next')
    }
    checkOptions(list)
    if (list.maxPages! < 1) throw new TypeError('maxPages must be 1 or more')
  }
  // The list's timeout is for each page, not for all of them together.
  return { ...list, timeout: Infinity, fn: () => walk(cache, list) } as FnQuery
}

/** `client.fetch` for a list: resolves when it is fresh, and as deep as `options.pages` asks. */
export function awaitList(
  cache: Cache,
  list: InfiniteQuery,
  { timeout = list.timeout, ...options }: ClientFetchOptions = {},
): Promise<unknown> {
  if (hasEnv && process.env.NODE_ENV !== 'production') checkAmount('pages', options.pages ?? 1)
  const id = identify(list)
  const query = listQuery(cache, { ...list, timeout })
  const entry = cache.entries.get(id)
  const read = (): Promise<unknown> => {
    const held = entry?.base as InfiniteData | undefined
    const isShort = held && held.pages.length < depthOf(list, [options])
    // An edit may have dropped the last pages, or rows by which the last seems to be the end.
    const canGrow =
      isShort &&
      [held, entry!.loaded].some((data) => cursorBeyond(list, data, 'next') !== undefined)
    return awaitData(cache, id, query, canGrow ? { ...options, staleTime: 0 } : options)
  }
  // One more page makes the others no fresher, so it cannot pass for the load that is asked for.
  return entry?.load?.reason === 'page' ? read().then(read) : read()
}

/** The most pages that any of these calls asks for. */
function depthOf(
  { maxPages = Infinity }: InfiniteQuery,
  calls: (ClientFetchOptions | undefined)[],
): number {
  return Math.max(1, ...calls.map((options) => Math.min(options?.pages ?? 1, maxPages)))
}

/** Loads as many pages as the list holds, each with the cursor that the fresh one before gives. */
async function walk(cache: Cache, list: InfiniteQuery): Promise<InfiniteData> {
  const entry: Entry = cache.entries.get(identify(list))!
  const load = entry.load!
  // A stored list says where to begin, and how deep to go.
  if (load.restoring) await load.restoring
  const fresh = progressOf(load)
  const { pages, cursors } = fresh

  while (entry.load === load) {
    // Asked anew for each page: a prefetch may join this load, and a server's data may arrive.
    const held = entry.base as InfiniteData | undefined
    const first = held?.cursors.length ? held.cursors[0] : list.initial
    // That data, or another tab's, may begin at another page.
    if (!isSameCursor(cursors[0], first)) pages.length = cursors.length = 0
    const count = pages.length
    const asked = depthOf(
      list,
      Array.from(entry.subscribers, ({ options }) => options),
    )
    if (count >= Math.max(held?.pages.length ?? 0, asked)) break
    const cursor = count
      ? (cursorBeyond(list, fresh, 'next') ?? cursorOverGap(entry, list, count))
      : first
    if (count && cursor === undefined) break
    pages.push(await loadPage(entry, load, list, cursor))
    cursors.push(cursor)
  }

  if (entry.load === load) indexPages(entry, list, cursors)
  return fresh
}

/** A page that `fetchPrevious` found empty never did lead to the next, whose cursor still holds. */
function cursorOverGap(entry: Entry, list: InfiniteQuery, count: number): unknown {
  const { pages = [], cursors = [] } = (entry.loaded ?? {}) as Partial<InfiniteData>
  const upToHere = { pages: pages.slice(0, count), cursors }
  const isGap = list.previous && cursorBeyond(list, upToHere, 'next') === undefined
  return isGap ? cursors[count] : undefined
}
