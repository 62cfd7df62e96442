import type { Cache, CacheConfig } from './model'
import { review } from './review'

/** An empty cache. `attempt` is how it gets data; it knows nothing of HTTP. */
export function createCache(config: CacheConfig, attempt: Cache['attempt']): Cache {
  const cache: Cache = {
    config,
    attempt,
    review: () => review(cache),
    entries: new Map(),
    unused: new Set(),
    unreviewed: new Set(),
    listeners: new Set(),
    clock: 0,
    clearedAt: 0,
    wakeAt: Infinity,
    mounts: 0,
  }
  return cache
}
