import type { Cache } from '../../cache/model'
import { guard } from '../../cache/notify'
import { Observer } from '../observer'
import type { Idle } from '../query'
import type { UseFetchOptions } from '../result'
import { Tracker } from '../tracker'
import type { View } from '../view'
import type { InfiniteData, InfiniteQuery, InfiniteResult } from './definition'
import { abandon, loadMore, pagersOf } from './pager'
import { cursorBeyond, indexPages, loadedPagesOf, type Direction } from './pages'
import { listQuery } from './reload'

/** What React needs of one render of a list. */
interface ListBinding {
  view: View
  subscribe(listener: () => void): () => void
  /** The view's result with the fields of paging. With `asServed`, as the server rendered it. */
  read(asServed?: boolean): InfiniteResult
  /** Makes the view the one on screen. */
  commit(): void
  /** Call when the view has become a reader. Returns what to call when it stops being one. */
  watch(): (() => void) | undefined
}

/** The state behind one `useInfiniteFetch`. Each render calls it. */
export type ListObserver = (
  cache: Cache,
  list: InfiniteQuery | Idle,
  options?: UseFetchOptions,
) => ListBinding

/** Makes the state for one `useInfiniteFetch`. */
export function createListObserver(): ListObserver {
  const observer = new Observer()
  /** Each list gets results of its own. */
  const trackers = new WeakMap<View, Tracker<InfiniteResult>>()
  const noPages: unknown[] = []
  /** The list of the last committed render. */
  let shown: InfiniteQuery | Idle
  /** The view of the last render, committed or not. */
  let rendered: View | undefined

  const fetchBeyond = (direction: Direction) => async (): Promise<void> => {
    // A child's effect runs before the one that commits this hook.
    if (!observer.view?.entry || observer.view !== rendered) await undefined
    const { view } = observer
    if (!view?.entry || !shown) return
    // The page would pass for the reload that `debounce` still delays.
    if (view.stopDebounce) view.load(view.entry)
    await loadMore(view.entry, shown, view, direction)
  }
  const fetchNext = fetchBeyond('next')
  const fetchPrevious = fetchBeyond('previous')

  return (cache, list, options) => {
    const query = list && listQuery(cache, list)
    const view = (rendered = observer.viewFor(cache, query, options))
    const tracker = trackers.get(view) ?? new Tracker()
    trackers.set(view, tracker)
    return {
      view,
      subscribe: observer.subscribe,
      read(asServed) {
        view.read(query, options, asServed)
        const values = view.values!
        const { entry } = view
        const pagers = entry ? pagersOf(entry) : {}
        const data = values.isPlaceholder
          ? undefined
          : ((entry && loadedPagesOf(entry)) ?? values.data)
        const has = (direction: Direction): boolean =>
          !!list && cursorBeyond(list, data, direction) !== undefined
        return tracker.present({
          ...values,
          pages: (values.data as InfiniteData | undefined)?.pages ?? noPages,
          hasNext: has('next'),
          hasPrevious: has('previous'),
          fetchingNext: !!pagers.next,
          fetchingPrevious: !!pagers.previous,
          fetchNext,
          fetchPrevious,
        } as InfiniteResult)
      },
      commit() {
        shown = list
        observer.commit(view, query, options)
      },
      watch() {
        const { entry } = view
        if (!entry || !list) return
        // Pages that were `set` by hand have not been through the index.
        const cursors = !entry.load && (entry.base as InfiniteData | undefined)?.cursors
        if (cursors) guard(cache, () => indexPages(entry, list, cursors))
        return () => void abandon(entry)
      },
    }
  }
}
