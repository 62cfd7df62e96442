// After a reload, data must not show before the unsent writes that edit it, or a deleted row is back
// for a moment. Nor can the writes go first, since `optimistic` may look for entries. So data waits,
// and both enter the cache in one step.

import { addPlugin, type Cache } from '../cache'
import { lazyWeakMap } from '../shared/lazy-weak-map'

interface Opening {
  holds: number
  /** What brings data, in the order in which it came. */
  readonly arrivals: (() => void)[]
  readonly edits: (() => void)[]
}

const openingOf = /* @__PURE__ */ lazyWeakMap<Cache, Opening>(() => ({
  holds: 0,
  arrivals: [],
  edits: [],
}))

/** Runs `arrive`, which puts data into the cache: at once, unless data is being held back. */
export function whenOpen(cache: Cache, arrive: () => void): void {
  const { holds, arrivals } = openingOf(cache)
  if (holds) arrivals.push(arrive)
  else arrive()
}

/** Resolves when data is no longer held back. */
export function opened(cache: Cache): Promise<void> {
  return new Promise((resolve) => whenOpen(cache, resolve))
}

/**
 * Holds back replies, stored data and other tabs' data until `until` and every other hold have
 * resolved. Then lets them in, and calls `edit` before anything can render.
 */
export async function holdData(
  cache: Cache,
  until: Promise<void>,
  edit: () => void,
): Promise<void> {
  const opening = openingOf(cache)
  const removePlugin = addPlugin(cache, {
    aroundAttempt: (next) => Promise.resolve(next()).then((data) => opened(cache).then(() => data)),
  })
  opening.holds++
  opening.edits.push(edit)

  await until
  removePlugin()
  if (--opening.holds) return opened(cache)
  for (const step of [...opening.arrivals.splice(0), ...opening.edits.splice(0)]) step()
}
