import type { Cache } from '../cache/model'
import { guard, requestReview } from '../cache/notify'
import { endRest } from '../cache/transitions'
import { Observer } from '../reading/observer'
import type { FnQuery, Idle } from '../client/query'
import type { FetchResult, UseFetchOptions } from '../reading/result'
import { reselect, type Selection } from '../reading/selection'
import { Tracker } from '../reading/tracker'
import type { View } from '../reading/view'
import type { InfiniteData, InfiniteQuery, InfiniteResult } from './definition'
import { loadedPagesOf } from './edits'
import { abandon, failedEndOf, loadMore, pagersOf } from './pager'
import { cursorBeyond, indexPages, type Direction } from './pages'
import { listQuery } from './reload'

/** What React needs of one render of a list. */
export interface ListBinding {
  view: View
  /** The plain query whose entry holds the list. */
  query: FnQuery | Idle
  subscribe(listener: () => void): () => void
  /** The view's result with the fields of paging. With `asServed`, as the server rendered it. */
  read(asServed?: boolean): InfiniteResult
  /** Makes the view the one on screen. */
  commit(): void
  /** Call when the view has become a subscriber. Returns what to call when it stops being one. */
  watch(): (() => void) | undefined
}

/** The state behind one `useInfiniteFetch`. Each render calls it. */
export type ListObserver = (
  cache: Cache,
  list: InfiniteQuery | Idle,
  options?: UseFetchOptions,
) => ListBinding

/** The results of one list in one hook. */
class ListTracker extends Tracker<InfiniteResult> {
  private selection: Selection | undefined = undefined

  constructor(private readonly view: View) {
    super()
  }

  /** The view looks at the clock only once it knows that somebody reads `stale`. */
  override get(values: InfiniteResult, field: string): unknown {
    if (field === 'stale' && !this.isUsed(field)) values.stale = this.view.result!.stale
    return super.get(values, field)
  }

  /** The view's values with `data` through `select`. The view has none, so that it keeps the pages. */
  selected(select: UseFetchOptions['select']): FetchResult {
    const values = this.view.values!
    if (!select || values.data === undefined) return values
    const { data, error } = (this.selection = reselect(this.selection, values.data, select))
    const failure = error && { status: 'error', error: values.error ?? error, isPlaceholder: false }
    return { ...values, data, ...failure } as FetchResult
  }
}

/** Makes the state for one `useInfiniteFetch`. */
export function createListObserver(): ListObserver {
  const observer = new Observer()
  /** Each list gets results of its own. */
  const trackers = new WeakMap<View, ListTracker>()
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
  const retry = async (): Promise<void> => {
    const entry = observer.view?.entry
    if (!entry?.error) return
    const end = failedEndOf(entry)
    if (!end) return observer.refetch()
    endRest(entry)
    // A call that was waiting for that rest to end goes now.
    requestReview(entry)
    return fetchBeyond(end)()
  }

  return (cache, list, given) => {
    const options = given?.select ? { ...given, select: undefined } : given
    const query = list && listQuery(cache, list)
    const view = (rendered = observer.viewFor(cache, query, options))
    const tracker = trackers.get(view) ?? new ListTracker(view)
    trackers.set(view, tracker)
    return {
      view,
      query,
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
        const before = tracker.result
        const result = tracker.present({
          ...tracker.selected(given?.select),
          pages: (values.data as InfiniteData | undefined)?.pages ?? noPages,
          hasNext: has('next'),
          hasPrevious: has('previous'),
          fetchingNext: !!pagers.next,
          fetchingPrevious: !!pagers.previous,
          fetchNext,
          fetchPrevious,
          retry,
        } as InfiniteResult)
        if (before && result !== before) view.hasNews = true
        return result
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
