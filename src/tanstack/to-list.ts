import type { FnQuery } from '../client'
import type { AdaptedList, InfiniteQuery } from '../lists'
import { callable, checkSource, withClient, withSignal, type QueryFnContext } from './context'
import { toKey } from './keys'
import { defined, readSettings, type ReadOptions } from './options'
import type { GetPageParam } from './query-options'
import { checkAdaptable } from './refusals'

/** What the `queryFn` of an infinite query is given. */
export interface PageFnContext<Key, Cursor> extends QueryFnContext<Key> {
  pageParam: Cursor
  direction: 'forward' | 'backward'
}

/** What TanStack's `useInfiniteQuery` takes. */
export interface ListSource<Page, Cursor, Key, Failure> extends ReadOptions<Failure> {
  queryKey: Key
  /** `skipToken` disables the list. */
  queryFn?: ((context: PageFnContext<Key, Cursor>) => Page | PromiseLike<Page>) | symbol | undefined
  initialPageParam: Cursor
  getNextPageParam: GetPageParam<Page, Cursor>
  getPreviousPageParam?: GetPageParam<Page, Cursor> | undefined
  maxPages?: number | undefined
}

/**
 * Makes an infinite list from TanStack Query's options. What TanStack calls `pageParams` are the
 * list's `cursors`.
 *
 * @example
 * const posts = toList(
 *   trpc.post.list.infiniteQueryOptions({}, { getNextPageParam: (page) => page.nextCursor }),
 * )
 * const { pages, fetchNext } = useInfiniteFetch(posts)
 */
export function toList<Page, Cursor, Key extends readonly unknown[], Failure = Error>(
  options: ListSource<Page, Cursor, Key, Failure>,
): InfiniteQuery<Page, Cursor> {
  checkSource('toList', options)
  const { queryKey, queryFn, meta, getNextPageParam, getPreviousPageParam } = options
  if (typeof getNextPageParam !== 'function') {
    throw new TypeError('toList needs getNextPageParam: a function')
  }
  checkAdaptable('toList', options)

  const key = toKey(queryKey)
  const pageTowards =
    (direction: PageFnContext<Key, Cursor>['direction']) =>
    (pageParam: Cursor): FnQuery<Page> => ({
      key,
      fn: (own) =>
        callable(queryFn)(withClient(withSignal({ queryKey, meta, pageParam, direction }, own))),
    })
  const reordered =
    (get: GetPageParam<Page, Cursor>) =>
    (page: Page, cursor: Cursor, pages: Page[] = [page], cursors: Cursor[] = [cursor]) =>
      get(page, pages, cursor, cursors)
  return defined<AdaptedList<Page, Cursor>>({
    ...readSettings(options),
    key,
    initial: options.initialPageParam,
    page: pageTowards('forward'),
    previousPage: pageTowards('backward'),
    next: reordered(getNextPageParam),
    previous: getPreviousPageParam && reordered(getPreviousPageParam),
    // TanStack takes 0 for no limit.
    maxPages: options.maxPages || undefined,
  })
}
