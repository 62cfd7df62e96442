import { beside } from '../../cache/beside'
import type { Cache, Load } from '../../cache/model'
import { checkOptions } from '../../cache/settings'
import { identify } from '../identity'
import type { FnQuery } from '../query'
import type { InfiniteData, InfiniteQuery } from './definition'
import { cursorBeyond, indexPages, loadedPagesOf, loadPage } from './pages'

/** A load of a list remembers how far it got, so that a retry goes on from the page that failed. */
const progressOf = /* @__PURE__ */ beside<Load, InfiniteData>(() => ({ pages: [], cursors: [] }))

/** The plain query whose entry holds a list. Throws if the list is malformed. */
export function listQuery(cache: Cache, list: InfiniteQuery): FnQuery {
  if (typeof list.page !== 'function' || typeof list.next !== 'function') {
    throw new TypeError('An infinite list needs the functions page and next')
  }
  checkOptions(list)
  if (list.maxPages! < 1) throw new TypeError('maxPages must be 1 or more')
  // The list's timeout is for each page, not for all of them together.
  return { ...list, timeout: Infinity, fn: () => walk(cache, list) } as FnQuery
}

/** Loads as many pages as the list holds, each with the cursor that the fresh one before gives. */
async function walk(cache: Cache, list: InfiniteQuery): Promise<InfiniteData> {
  const entry = cache.entries.get(identify(list))!
  const load = entry.load!
  // A stored list says where to begin, and how deep to go.
  if (load.restoring) await load.restoring
  const old = loadedPagesOf(entry) as InfiniteData | undefined
  const fresh = progressOf(load)
  const { pages, cursors } = fresh

  const nextCursor = (): unknown => {
    const count = pages.length
    if (!count) return old?.cursors.length ? old.cursors[0] : list.initial
    // A page that `fetchPrevious` found empty never did lead to the one after it.
    const upToHere = { pages: old!.pages.slice(0, count), cursors: old!.cursors }
    const isGap = list.previous && cursorBeyond(list, upToHere, 'next') === undefined
    return cursorBeyond(list, fresh, 'next') ?? (isGap ? old!.cursors[count] : undefined)
  }
  while (entry.load === load && pages.length < (old?.pages.length || 1)) {
    const cursor = nextCursor()
    if (pages.length && cursor === undefined) break
    pages.push(await loadPage(entry, load, list, cursor))
    cursors.push(cursor)
  }

  if (entry.load === load) indexPages(entry, list, cursors)
  return fresh
}
