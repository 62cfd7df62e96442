// Where streams and synced tabs meet, so that neither needs the other's code.

import type { Cache } from '../cache/model'

/** For each client: what lists the ids of its open streams whose messages reach an `onMessage`. */
export const followedStreams: WeakMap<Cache, () => string[]> = /* @__PURE__ */ new WeakMap()
