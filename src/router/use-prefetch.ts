import type { ClientFetchOptions, Idle, Query } from '../client'
import { useClient } from '../react'

/** The handlers that `usePrefetch` gives a link. */
export interface PrefetchProps {
  onMouseEnter: () => void
  onFocus: () => void
  onTouchStart: () => void
}

/**
 * Props for a link, which load a query on hover, focus or touch unless its data is fresh.
 *
 * @example
 * <Link to={`/contacts/${id}`} {...usePrefetch(contact(id))}>{name}</Link>
 */
export function usePrefetch(
  query: Query | Idle,
  options?: Omit<ClientFetchOptions, 'signal'>,
): PrefetchProps {
  const client = useClient()
  const prefetch = (): void => {
    if (query) void client.prefetch(query, options)
  }
  return { onMouseEnter: prefetch, onFocus: prefetch, onTouchStart: prefetch }
}
