import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Cache } from '../cache/model'

/** What the streams of a client tell other capabilities. */
export interface Streams {
  /** The ids of the open streams whose messages reach an `onMessage`. */
  followed(): string[]
}

/** A client's streams, for a capability that must not import them. */
export const streamsOf: (cache: Cache) => Streams = /* @__PURE__ */ lazyWeakMap(() => ({
  followed: () => [],
}))
