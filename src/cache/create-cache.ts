import type { Cache, CacheConfig } from './model'
import { review } from './review'
import { createRing } from './ring'
import { createSession, type SessionStart } from './session'

/** An empty cache. `attempt` is how it gets data; it knows nothing of HTTP. */
export function createCache(
  config: CacheConfig,
  attempt: Cache['attempt'],
  start: SessionStart,
): Cache {
  const cache: Cache = {
    config,
    attempt,
    review: () => review(cache),
    entries: new Map(),
    unused: createRing(),
    unreviewed: new Set(),
    plugins: new Set(),
    clock: 0,
    session: createSession(start),
    lag: 0,
    lastWallTime: -Infinity,
    failedAt: -Infinity,
    clearsOnError: 0,
    clearedAt: -Infinity,
    wakeAt: Infinity,
    mounts: 0,
  }
  return cache
}
