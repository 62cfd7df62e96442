// Loading a list as a whole. `client.fetch` reaches this file, so every app has it: what only the
// hooks need belongs elsewhere.

import { awaitData } from '../cache/awaiting'
import { labelOf } from '../cache/graph'
import { Load } from '../cache/load'
import type { Cache, Entry } from '../cache/model'
import { checkAmount, checkOptions } from '../cache/settings'
import { isEqual } from '../cache/share'
import type { ClientFetchOptions } from '../client/client'
import { identify } from '../client/identity'
import type { FnQuery } from '../client/query'
import { hasEnv } from '../shared/dev'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { isPlainObject, rowId } from '../shared/values'
import type { InfiniteData, InfiniteQuery } from './definition'
import { cursorBeyond, indexPages, loadPage } from './pages'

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
      [held, entry!.origin.loaded].some((data) => cursorBeyond(list, data, 'next') !== undefined)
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
  // Rows that pushes have added take up further pages by now, and must not drop off the end.
  const [rows, loadedRows] = [entry.base, entry.origin.loaded].map((data) =>
    entry.base === entry.origin.loaded ? 0 : countRows((data as InfiniteData | undefined)?.pages),
  )
  let missingRows = rows! > loadedRows! ? rows! - countRows(pages) : 0

  while (entry.load === load) {
    // Asked anew for each page: a prefetch may join this load, and a server's data may arrive.
    const held = entry.base as InfiniteData | undefined
    const first = held?.cursors.length ? held.cursors[0] : list.initial
    // That data, or another tab's, may begin at another page.
    if (!isEqual(cursors[0], first)) pages.length = cursors.length = 0
    const count = pages.length
    const asked = depthOf(
      list,
      Array.from(entry.subscribers, ({ options }) => options),
    )
    const depth = held?.pages.length ?? 0
    const isShort = missingRows > 0 && count < (list.maxPages ?? Infinity)
    if (count >= Math.max(depth, asked) && !isShort) break
    const cursor = count
      ? (cursorBeyond(list, fresh, 'next') ?? cursorOverGap(entry, list, count))
      : first
    if (count && cursor === undefined) break
    // Any cycle brings back the cursor from halfway, sooner or later.
    if (count > depth && isEqual(cursor, cursors[count >> 1])) {
      throw new TypeError(`The list ${labelOf(entry)} never ends: next repeats a cursor`)
    }
    const page = await loadPage(entry, load, list, cursor)
    // Pages with no rows would not end the walk.
    if (missingRows > 0) missingRows -= countRows([page]) || 1
    pages.push(page)
    cursors.push(cursor)
  }

  if (entry.load === load) indexPages(entry, list, cursors)
  return fresh
}

/** How many rows with an id some pages hold. Those inside a row belong to it. */
function countRows(pages: unknown[] = [], depth = 0): number {
  const MAX_DEPTH = 8
  const inside = pages.flatMap((page) =>
    Array.isArray(page) || isPlainObject(page) ? Object.values(page) : [],
  )
  const others = inside.filter((value) => rowId(value) === undefined)
  const deeper = others.length && depth < MAX_DEPTH ? countRows(others, depth + 1) : 0
  return inside.length - others.length + deeper
}

/** A page that `fetchPrevious` found empty never did lead to the next, whose cursor still holds. */
function cursorOverGap(entry: Entry, list: InfiniteQuery, count: number): unknown {
  const { pages = [], cursors = [] } = (entry.origin.loaded ?? {}) as Partial<InfiniteData>
  const upToHere = { pages: pages.slice(0, count), cursors }
  const isGap = list.previous && cursorBeyond(list, upToHere, 'next') === undefined
  return isGap ? cursors[count] : undefined
}
