import type { Cache, Load } from '../../cache/model'
import { checkOptions } from '../../cache/settings'
import { identify } from '../identity'
import type { FnQuery } from '../query'
import type { InfiniteData, InfiniteQuery } from './definition'
import { cursorBeyond, indexPages, loadPage } from './pages'

/** A load of a list remembers how far it got, so that a retry goes on from the page that failed. */
type Walk = Load & { progress?: InfiniteData }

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
  const load: Walk = entry.load!
  const old = entry.base as InfiniteData | undefined
  const fresh = (load.progress ??= { pages: [], cursors: [] })

  const { pages, cursors } = fresh
  do {
    const first = old?.cursors.length ? old.cursors[0] : list.initial
    const cursor = pages.length ? cursorBeyond(list, fresh, 'next') : first
    if (pages.length && cursor === undefined) break
    pages.push(await loadPage(entry, load, list, cursor))
    cursors.push(cursor)
  } while (entry.load === load && pages.length < (old?.pages.length ?? 0))

  if (entry.load === load) {
    indexPages(entry, list, cursors)
    // Pages that equal the edited ones keep their identity, and would still pass for edited.
    entry.merged = undefined
  }
  return fresh
}
