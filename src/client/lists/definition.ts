import type { LoadOptions } from '../../cache/settings'
import type { Query, Typed } from '../query'
import type { FetchResult, UseFetchOptions } from '../result'

/** What an infinite list caches: its pages in order, and the cursor that each was loaded with. */
export interface InfiniteData<Page = unknown, Cursor = unknown> {
  pages: Page[]
  cursors: Cursor[]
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
  /** The cursor of the page after this one. `0` and `''` are cursors. */
  next: (lastPage: Page, cursor: Cursor) => NoInfer<Cursor> | null | undefined
  /** The cursor of the page before this one. */
  previous?: (firstPage: Page, cursor: Cursor) => NoInfer<Cursor> | null | undefined
  /** The most pages to keep. One more drops a page from the other end. */
  maxPages?: number
  /** Labels that `{ tag }` matches. */
  tags?: readonly string[]
}

/** What `useInfiniteFetch` adds to a `useFetch` result. */
export interface Paging<Page> {
  /** The pages in order; empty until the first has come. */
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
}

/** What `useInfiniteFetch` returns. */
export type InfiniteResult<Page = unknown, Cursor = unknown> = Paging<Page> &
  FetchResult<InfiniteData<Page, Cursor>>

/** The options of `useInfiniteFetch`. A `timeout` belongs to the list or to its pages. */
export type InfiniteOptions<Page = unknown, Cursor = unknown> = Omit<
  UseFetchOptions<InfiniteData<Page, Cursor>>,
  'select' | 'timeout'
>
