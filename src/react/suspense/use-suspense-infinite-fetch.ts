import type { InfiniteData, InfiniteQuery, InfiniteResult } from '../../lists'
import { holdFor, suspend, throwFailure } from '../../reading'
import { React } from '../react'
import { useListBinding, useListResult } from '../use-infinite-fetch'
import type { UseSuspenseFetchOptions } from './use-suspense-fetch'

/** The options of `useSuspenseInfiniteFetch`. A `timeout` belongs to the list or to its pages. */
export type SuspenseInfiniteOptions<
  Page = unknown,
  Cursor = unknown,
  Data = InfiniteData<Page, Cursor>,
> = Omit<UseSuspenseFetchOptions<InfiniteData<Page, Cursor>, Data>, 'timeout'>

/** What `useSuspenseInfiniteFetch` returns. The status `'error'` is a failed page or reload. */
export type SuspenseInfiniteResult<
  Page = unknown,
  Cursor = unknown,
  Data = InfiniteData<Page, Cursor>,
> = Extract<InfiniteResult<Page, Cursor, Data>, { status: 'success' | 'error' }> & { data: Data }

/**
 * Reads a list that loads page by page, and suspends until it has its first. A first load that
 * fails is thrown to the nearest error boundary. Further pages and reloads never suspend.
 *
 * @example
 * const { pages, hasNext, fetchNext } = useSuspenseInfiniteFetch(feed)
 */
export function useSuspenseInfiniteFetch<
  Page = unknown,
  Cursor = unknown,
  Data = InfiniteData<Page, Cursor>,
>(
  list: InfiniteQuery<Page, Cursor>,
  options?: SuspenseInfiniteOptions<NoInfer<Page>, NoInfer<Cursor>, Data>,
): SuspenseInfiniteResult<Page, Cursor, Data>
export function useSuspenseInfiniteFetch(
  list: InfiniteQuery,
  given?: SuspenseInfiniteOptions<unknown, unknown, unknown>,
): InfiniteResult<unknown, unknown, unknown> {
  const options = given as UseSuspenseFetchOptions | undefined
  const binding = useListBinding(list, options)
  const { view, query } = binding
  if (!query) {
    throw new TypeError('useSuspenseInfiniteFetch needs a list: useInfiniteFetch can be idle')
  }

  const hold = holdFor(view, query, options)
  suspend(hold)
  if (hold.entry.data === undefined) throwFailure(hold)

  const result = useListResult({
    ...binding,
    read(asServed) {
      if (asServed) hold.serve()
      return binding.read(asServed)
    },
    commit() {
      hold.brief(view)
      binding.commit()
    },
  })
  React.useEffect(() => hold.handOver())
  // The entry has data, so `select` has thrown.
  if (result.data === undefined && result.error && !hold.entry.error) throw result.error
  return result
}
