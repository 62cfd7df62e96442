import type { LoadOptions } from '../cache/settings'
import type { Query, Typed } from '../client/query'
import type { FetchResult, UseFetchOptions } from '../reading/result'

/** What an infinite list caches: its pages in order, and the cursor that each was loaded with. */
export interface InfiniteData<Page = unknown, Cursor = unknown> {
  pages: Page[]
  cursors: Cursor[]
}

/** Gives the cursor of the page beyond `page`. `pages` and `cursors` are all that the list holds. */
// An alias, so that users' declaration files can spell it out once a list is spread.
type CursorBeyond<Page, Cursor> = {
  (page: Page, cursor: Cursor, pages: Page[], cursors: Cursor[]): NoInfer<Cursor> | null | undefined
  // An app that calls a list's `next` itself need not pass what that function does not take.
  (page: Page, cursor: Cursor, ...unused: never[]): NoInfer<Cursor> | null | undefined
}

/** A list that loads page by page. `null` or `undefined` from `next` or `previous` ends it. */
export interface InfiniteQuery<Page = unknown, Cursor = unknown>
  extends LoadOptions<InfiniteData<Page, Cursor>>, Typed<InfiniteData<Page, Cursor>> {
  /** What identifies the list. It must hold whatever `page` depends on, beside the cursor. */
  key: readonly unknown[]
  /** The cursor of the first page to load. */
  initial: Cursor
  /** The query for one page. */
  page: (cursor: Cursor) => Query<Page>
  /** `(lastPage, cursor, pages, cursors)` gives the next cursor. `0` and `''` are cursors. */
  next: CursorBeyond<Page, Cursor>
  /** `(firstPage, cursor, pages, cursors)` gives the cursor of the page before the first. */
  previous?: CursorBeyond<Page, Cursor>
  /** The most pages to keep. One more drops a page from the other end. */
  maxPages?: number
  /** Labels that `{ tag }` matches. */
  tags?: readonly string[]
  /** Any object, for the client's `onError`. It is no part of the identity, and is never stored or sent. */
  meta?: object | undefined
}

/** A list made from another library's options, whose pages need to know which way it grows. */
export interface AdaptedList<Page = unknown, Cursor = unknown> extends InfiniteQuery<Page, Cursor> {
  /** Stands in for `page` when `fetchPrevious` asks. */
  previousPage?: (cursor: Cursor) => Query<Page>
}

/** What `useInfiniteFetch` adds to a `useFetch` result. */
export interface Paging<Page> {
  /** The pages in order; empty until the first has come. `select` leaves them alone. */
  pages: Page[]
  /** Whether `next` gives a cursor for the last page. */
  hasNext: boolean
  /** Whether `previous` gives one for the first. */
  hasPrevious: boolean
  /** From `fetchNext()` until its page has come or failed, waiting for a reload included. */
  fetchingNext: boolean
  /** The same for `fetchPrevious()`. */
  fetchingPrevious: boolean
  /** Loads one more page at the end. Resolves when that is over, and never rejects. */
  fetchNext: () => Promise<void>
  /** Loads one more page at the start. */
  fetchPrevious: () => Promise<void>
  /** Repeats at once the load that `error` is from: a page at either end, or the whole list. */
  retry: () => Promise<void>
}

/** What `useInfiniteFetch` returns. `Data` is what `select` makes of the list. */
export type InfiniteResult<
  Page = unknown,
  Cursor = unknown,
  Data = InfiniteData<Page, Cursor>,
> = Paging<Page> & FetchResult<Data>

/** The options of `useInfiniteFetch`. A `timeout` belongs to the list or to its pages. */
export type InfiniteOptions<
  Page = unknown,
  Cursor = unknown,
  Data = InfiniteData<Page, Cursor>,
> = Omit<UseFetchOptions<InfiniteData<Page, Cursor>, Data>, 'timeout'>
