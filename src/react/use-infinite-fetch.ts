import { cacheOf, type Idle } from '../client'
import {
  createListObserver,
  type InfiniteData,
  type InfiniteOptions,
  type InfiniteQuery,
  type InfiniteResult,
  type ListBinding,
} from '../lists'
import { throwToBoundary, type UseFetchOptions } from '../reading'
import { useClient } from './provider'
import { React, useSyncExternalStore } from './react'
import { useCommitEffect } from './use-observer'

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
export function useInfiniteFetch<
  Page = unknown,
  Cursor = unknown,
  Data = InfiniteData<Page, Cursor>,
>(
  list: InfiniteQuery<Page, Cursor> | Idle,
  options?: InfiniteOptions<NoInfer<Page>, NoInfer<Cursor>, Data>,
): InfiniteResult<Page, Cursor, Data>
export function useInfiniteFetch(
  list: InfiniteQuery | Idle,
  options?: InfiniteOptions<unknown, unknown, unknown>,
): InfiniteResult<unknown, unknown, unknown> {
  const binding = useListBinding(list, options as UseFetchOptions)
  const result = useListResult(binding)
  if (options?.throwOnError) throwToBoundary(binding.view.cache, result.error)
  return result
}

/** What this render needs of a list. */
export function useListBinding(
  list: InfiniteQuery | Idle,
  options: UseFetchOptions | undefined,
): ListBinding {
  const cache = cacheOf(useClient())
  const [bind] = React.useState(createListObserver)
  return bind(cache, list, options)
}

/** Subscribes to a list, and makes the component its subscriber once it is on screen. */
export function useListResult({
  view,
  subscribe,
  read,
  commit,
  watch,
}: ListBinding): InfiniteResult {
  const result = useSyncExternalStore(subscribe, read, () => read(true))
  // Virtual lists ask for more in their layout effects, long before a plain effect would run.
  useCommitEffect(commit)
  // Fast Refresh renews the subscription after the layout effects, which releases the view.
  React.useEffect(commit)
  // eslint-disable-next-line react-hooks/exhaustive-deps -- Once for each view, not each render.
  React.useEffect(watch, [view])
  return result
}
