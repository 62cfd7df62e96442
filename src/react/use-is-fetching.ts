import { cacheOf, matchId, type Match } from '../client'
import { countLoads } from '../reading'
import { useClient } from './provider'
import { React, useSyncExternalStore } from './react'

/**
 * How many entries are loading: all of them, or those of a match.
 *
 * @example
 * const isBusy = useIsFetching() > 0
 */
export function useIsFetching(match?: Match): number {
  const cache = cacheOf(useClient())
  const id = matchId(match)
  // eslint-disable-next-line react-hooks/exhaustive-deps -- `id` stands for an inline `match`.
  const store = React.useMemo(() => countLoads(cache, match), [cache, id])
  return useSyncExternalStore(store.subscribe, store.read, () => 0)
}
