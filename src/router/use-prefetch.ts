import type { ClientFetchOptions, Idle, Query } from '../client'
import type { InfiniteQuery } from '../lists'
import { useClient } from '../react'

/** The handlers that `usePrefetch` gives a link. */
export interface PrefetchProps {
  /** Loads when the pointer comes over the link. */
  onMouseEnter: () => void
  /** Loads when the keyboard reaches it. */
  onFocus: () => void
  /** Loads when a finger comes down on it. */
  onTouchStart: () => void
}

/**
 * Props for a link, which load a query or a list on hover, focus or touch unless its data is fresh.
 *
 * @example
 * <Link to={`/contacts/${id}`} {...usePrefetch(contact(id))}>{name}</Link>
 */
export function usePrefetch<Page, Cursor>(
  query: Query | InfiniteQuery<Page, Cursor> | Idle,
  options?: Omit<ClientFetchOptions, 'signal'>,
): PrefetchProps {
  const client = useClient()
  const prefetch = (): void => {
    if (query) void client.prefetch(query, options)
  }
  return { onMouseEnter: prefetch, onFocus: prefetch, onTouchStart: prefetch }
}
