import { dropTerms } from '../cache/lifetime'
import { Load } from '../cache/load'
import type { Entry } from '../cache/model'
import { runAttempt } from '../cache/plugins'
import { addTerms, exactTerm, READ, tagTerm, termsOf } from '../cache/terms'
import { identify, toObject, type QueryObject } from '../client/identity'
import type { InfiniteData, InfiniteQuery } from './definition'

/** An end of a list. */
export type Direction = 'next' | 'previous'

/** Whether something that can be read is a list. */
export function isList(query: unknown): query is InfiniteQuery {
  return typeof (query as Partial<InfiniteQuery> | undefined)?.page === 'function'
}

/** The cursor of the page beyond one end, or `undefined` if the list ends there. */
export function cursorBeyond(list: InfiniteQuery, data: unknown, direction: Direction): unknown {
  const { pages = [], cursors = [] } = (data ?? {}) as Partial<InfiniteData>
  const edge = direction === 'next' ? pages.length - 1 : 0
  if (!pages.length) return undefined
  return list[direction]?.(pages[edge], cursors[edge], pages, cursors) ?? undefined
}

/** Makes the matches of a page's query find its list. */
function indexPage(entry: Entry, page: QueryObject): void {
  const id = identify(page, true)
  addTerms(entry, [exactTerm(id), ...termsOf(id), ...(page.tags ?? []).map(tagTerm)])
}

/** Makes a list obey the matches of the pages that it holds now, and of no others. */
export function indexPages(entry: Entry, list: InfiniteQuery, cursors: unknown[]): void {
  dropTerms(entry, READ)
  for (const cursor of cursors) indexPage(entry, toObject(list.page(cursor)))
}

/** One attempt at one page, as part of the list's running load. A page has no entry of its own. */
export async function loadPage(
  entry: Entry,
  load: Load,
  list: InfiniteQuery,
  cursor: unknown,
): Promise<unknown> {
  const page = toObject(list.page(cursor))
  // Before it is asked for, so that an invalidation meanwhile is not lost.
  indexPage(entry, page)
  const query = { timeout: list.timeout, ...page }
  return (await runAttempt(entry, { query, notify() {} }, load)) ?? null
}
