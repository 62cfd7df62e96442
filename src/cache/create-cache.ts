import type { Cache, CacheConfig } from './model'
import { review } from './review'
import { sharedAfter } from './timers'

/** An empty cache. `attempt` is how it gets data; it knows nothing of HTTP. */
export function createCache(config: CacheConfig, attempt: Cache['attempt']): Cache {
  const cache: Cache = {
    config,
    attempt,
    after: sharedAfter(),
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
