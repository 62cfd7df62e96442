import type { Cache, CacheEvent, Entry } from '../cache/model'
import { isFetching } from '../cache/policy'
import { matcher, select, type Match } from './match'

/** A store of how many entries of a match are loading. Each event costs it one test, not a scan. */
export function countLoads(
  cache: Cache,
  match: Match | undefined,
): { subscribe(listener: () => void): () => void; read(): number } {
  const matches = matcher(match)
  const scan = (): Set<Entry> => new Set(select(cache, match).filter(isFetching))
  let loading = scan()

  return {
    read: () => loading.size,
    subscribe(listener) {
      const onEvent = (event: CacheEvent): void => {
        const entry = (event as { entry?: Entry }).entry
        if (event.type === 'clear') loading = scan()
        else if (!entry) return
        else if (isFetching(entry) && matches(entry)) loading.add(entry)
        else loading.delete(entry)
        listener()
      }
      // Loads may have begun or ended since the render.
      const rendered = loading.size
      loading = scan()
      if (loading.size !== rendered) listener()
      cache.listeners.add(onEvent)
      return () => void cache.listeners.delete(onEvent)
    },
  }
}
