import { admit } from '../cache/admit'
import { attach, detach } from '../cache/lifetime'
import { Load } from '../cache/load'
import { startLoad } from '../cache/loading'
import type { Entry, Subscriber } from '../cache/model'
import { guard, publish, requestReview } from '../cache/notify'
import { isBusy, restOf } from '../cache/policy'
import { isEqual } from '../cache/share'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { after } from '../shared/timer'
import type { AdaptedList, InfiniteData, InfiniteQuery } from './definition'
import { loadedPagesOf, withoutRepeats } from './edits'
import { cursorBeyond, indexPages, loadPage, type Direction } from './pages'

/** A wish for one more page. It is a subscriber, so it outlasts whatever displaces its load. */
interface Pager extends Subscriber {
  done: Promise<void>
  finish(): void
}

/** The wishes for more pages of a list: at most one for each end. */
export const pagersOf: (entry: Entry) => Partial<Record<Direction, Pager>> =
  /* @__PURE__ */ lazyWeakMap(() => ({}))

/** The end at which each list last failed to grow, and which load of the whole list that followed. */
const failedPages = /* @__PURE__ */ new WeakMap<
  Entry,
  { direction: Direction; askedTick: number }
>()

/** For a list with an error: the end whose page has failed, or `undefined` if a refetch has. */
export function failedEndOf(entry: Entry): Direction | undefined {
  const failed = failedPages.get(entry)
  return failed?.askedTick === entry.askedTick ? failed.direction : undefined
}

/**
 * Loads one more page, once nothing else is loading and a failing list has had its rest. Resolves
 * when that is over, however it ends.
 */
export function loadMore(
  entry: Entry,
  list: AdaptedList,
  { query, options }: Subscriber,
  direction: Direction,
): Promise<void> | undefined {
  const pagers = pagersOf(entry)
  const edge = (): unknown =>
    guard(entry.cache, () => cursorBeyond(list, loadedPagesOf(entry), direction))
  if (pagers[direction] || edge() === undefined) return pagers[direction]?.done

  const pageQuery = (direction === 'previous' && list.previousPage) || list.page
  const endPage = (): unknown => {
    const pages = loadedPagesOf(entry)?.pages ?? []
    return pages[direction === 'next' ? pages.length - 1 : 0]
  }

  /** One attempt at the page. */
  const addPage = async (): Promise<void> => {
    const load = entry.load!
    const [end, cursor] = [endPage(), edge()]
    const isOver = cursor === undefined
    const page = await (isOver || loadPage(entry, load, { ...list, page: pageQuery }, cursor))
    if (entry.load !== load) return
    // page ── an updater drops pages, or a server's render replaces them ── reply
    // The page would leave a gap.
    if (endPage() !== end && !isEqual(edge(), cursor)) return addPage()

    const add = (data: InfiniteData): InfiniteData =>
      isOver ? data : withPage(data, list, direction, page, cursor)
    const loaded = loadedPagesOf(entry)!
    const isEdited = loaded !== entry.base
    const data = add(isEdited ? withoutRepeats(entry.base as InfiniteData, loaded, page) : loaded)
    if (list.maxPages) indexPages(entry, list, data.cursors)
    leave()
    admit(entry, data, {
      kind: 'reply',
      source: 'load',
      session: entry.cache.session,
      unedited: isEdited ? add(loaded) : undefined,
    })
  }

  // Later turns belong to the run of the first, so what a page awaits with `load` loads once.
  let first: Load | undefined
  /** This page's last load, and the list's last load of any kind. */
  let own: Load | undefined
  let latest: Load | undefined
  let stopTimer: (() => void) | undefined
  const takeTurn = (): void => {
    // Between a reload that has landed and its follow-up, or on a busy feed no turn would come.
    const isBetweenLoads = entry.queued && entry.answeredTick
    if (pagers[direction] !== pager || (isBusy(entry) && !isBetweenLoads)) return
    if (edge() === undefined) return pager.finish()
    // failure ── an effect finds the end still in view ── fetchNext ── failure ...
    const rest = restOf(entry)
    stopTimer?.()
    if (rest) return void (stopTimer = after(rest, takeTurn))
    startLoad(entry, { ...pager, query: { ...query, fn: addPage } }, 'page', { root: first })
    own = entry.load
    first ??= own
  }

  let resolve!: () => void
  const leave = (): void => {
    delete pagers[direction]
    stopTimer?.()
    detach(entry, pager)
    resolve()
  }
  const pager: Pager = {
    query,
    options,
    isAsking: true,
    onReview: takeTurn,
    done: new Promise((settle) => (resolve = settle)),
    finish() {
      leave()
      publish(entry)
    },
    notify(failure) {
      latest = entry.load ?? latest
      // After a pause the page is asked for afresh, and may be restarted as a first turn is.
      if (entry.pauses) first = undefined
      const isOfOtherEnd = failure === entry.error && latest?.reason === 'page' && latest !== own
      if (failure && own && latest === own)
        failedPages.set(entry, { direction, askedTick: entry.askedTick })
      if (failure && !entry.pauses && !isOfOtherEnd) pager.finish()
      // Later, so that the transition which has freed the entry is over first.
      else requestReview(entry)
    },
  }
  pagers[direction] = pager
  attach(entry, pager)
  takeTurn()
  publish(entry)
  return pager.done
}

function withPage(
  { pages, cursors }: InfiniteData,
  { maxPages = Infinity }: InfiniteQuery,
  direction: Direction,
  page: unknown,
  cursor: unknown,
): InfiniteData {
  const add = (items: unknown[], item: unknown): unknown[] =>
    direction === 'next' ? [...items, item].slice(-maxPages) : [item, ...items].slice(0, maxPages)
  return { pages: add(pages, page), cursors: add(cursors.slice(0, pages.length), cursor) }
}

/** Gives up on more pages once no hook reads the list, which StrictMode's remount does not cause. */
export async function abandon(entry: Entry): Promise<void> {
  await undefined
  const pagers = Object.values(pagersOf(entry))
  // One that only keeps the list on show, as `keepPrevious` does, has no way to load it.
  const loaders = [...entry.subscribers].filter(({ query }) => query.fn)
  if (pagers.length === loaders.length) for (const pager of pagers) pager.finish()
}
