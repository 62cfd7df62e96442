// Where streams and synced tabs meet, so that neither needs the other's code.

import type { Cache } from '../cache/model'

/** Lists the ids of the streams that have this status, and an `onMessage`. */
type ListStreams = (status: 'connecting' | 'open') => string[]

/** For each client that has had a stream. */
export const followedStreams: WeakMap<Cache, ListStreams> = /* @__PURE__ */ new WeakMap()
