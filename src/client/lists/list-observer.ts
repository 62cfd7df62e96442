import type { Cache } from '../../cache/model'
import { guard } from '../../cache/notify'
import { Observer } from '../observer'
import type { Idle, Query } from '../query'
import type { UseFetchOptions } from '../result'
import type { Tracker } from '../tracker'
import type { View } from '../view'
import type { InfiniteData, InfiniteQuery, InfiniteResult } from './definition'
import { abandon, loadMore, pagersOf } from './pager'
import { cursorBeyond, indexPages, loadedPagesOf, type Direction } from './pages'

/** The state behind one `useInfiniteFetch`. */
export class ListObserver extends Observer {
  /** The list of the last committed render. */
  private list: InfiniteQuery | Idle = undefined
  /** The view of the last render, committed or not. */
  private rendered: View | undefined = undefined
  private readonly noPages: unknown[] = []

  private readonly fetchNext = (): Promise<void> => this.loadMore('next')

  private readonly fetchPrevious = (): Promise<void> => this.loadMore('previous')

  private async loadMore(direction: Direction): Promise<void> {
    // A child's effect runs before the one that commits this hook.
    if (!this.view?.entry || this.view !== this.rendered) await undefined
    const { view, list } = this
    if (!view?.entry || !list) return
    // The page would pass for the reload that `debounce` still delays.
    if (view.stopDebounce) view.load(view.entry)
    await loadMore(view.entry, list, view, direction)
  }

  override viewFor(cache: Cache, query: Query | Idle, options: UseFetchOptions | undefined): View {
    return (this.rendered = super.viewFor(cache, query, options))
  }

  /** A view's result with the fields of paging, tracked by `tracker`. */
  read(
    view: View,
    tracker: Tracker<InfiniteResult>,
    list: InfiniteQuery | Idle,
    ...args: [Query | Idle, UseFetchOptions | undefined, boolean?]
  ): InfiniteResult {
    view.read(...args)
    const values = view.values!
    const { entry } = view
    const pagers = entry ? pagersOf(entry) : {}
    const data = values.isPlaceholder ? undefined : ((entry && loadedPagesOf(entry)) ?? values.data)
    const has = (direction: Direction): boolean =>
      !!list && cursorBeyond(list, data, direction) !== undefined
    return tracker.present({
      ...values,
      pages: (values.data as InfiniteData | undefined)?.pages ?? this.noPages,
      hasNext: has('next'),
      hasPrevious: has('previous'),
      fetchingNext: !!pagers.next,
      fetchingPrevious: !!pagers.previous,
      fetchNext: this.fetchNext,
      fetchPrevious: this.fetchPrevious,
    } as InfiniteResult)
  }

  /** Makes `view` the one on screen. */
  commitList(
    view: View,
    list: InfiniteQuery | Idle,
    query: Query | Idle,
    options: UseFetchOptions | undefined,
  ): void {
    this.list = list
    this.commit(view, query, options)
  }

  /** Call when `view` has become a reader. Returns what to call when it stops being one. */
  watch({ entry }: View): (() => void) | undefined {
    const { list } = this
    if (!entry || !list) return
    // Pages that were `set` by hand have not been through the index.
    const cursors = !entry.load && (entry.base as InfiniteData | undefined)?.cursors
    if (cursors) guard(entry.cache, () => indexPages(entry, list, cursors))
    return () => void abandon(entry)
  }
}
