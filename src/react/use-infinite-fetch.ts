import {
  cacheOf,
  createListObserver,
  type Idle,
  type InfiniteOptions,
  type InfiniteQuery,
  type InfiniteResult,
  type UseFetchOptions,
} from '../client'
import { useClient } from './provider'
import { React, useSyncExternalStore } from './react'

/**
 * Reads a list that loads page by page, in either direction.
 *
 * @example
 * const { pages, hasNext, fetchNext } = useInfiniteFetch({
 *   key: ['posts'],
 *   initial: 1,
 *   page: (page) => query<Post[]>({ url: '/posts', params: { page } }),
 *   next: (posts, page) => (posts.length ? page + 1 : null),
 * })
 */
export function useInfiniteFetch<Page = unknown, Cursor = unknown>(
  list: InfiniteQuery<Page, Cursor> | Idle,
  options?: InfiniteOptions<NoInfer<Page>, NoInfer<Cursor>>,
): InfiniteResult<Page, Cursor>
export function useInfiniteFetch(
  list: InfiniteQuery | Idle,
  options?: UseFetchOptions,
): InfiniteResult {
  const cache = cacheOf(useClient())
  const [bind] = React.useState(createListObserver)
  const { view, subscribe, read, commit, watch } = bind(cache, list, options)
  const result = useSyncExternalStore(subscribe, read, () => read(true))
  // Virtual lists ask for more in their layout effects, long before a plain effect would run.
  // On a server, React 18 warns of a layout effect.
  const useCommitEffect = typeof window === 'undefined' ? React.useEffect : React.useLayoutEffect
  useCommitEffect(commit)
  // Fast Refresh renews the subscription after the layout effects, which releases the view.
  React.useEffect(commit)
  // eslint-disable-next-line react-hooks/exhaustive-deps -- Once for each view, not each render.
  React.useEffect(watch, [view])
  if (options?.throwOnError && result.error) throw result.error
  return result
}
