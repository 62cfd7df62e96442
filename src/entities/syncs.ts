import type { Cache } from '../client'
import type { Store } from './store'

/** The running `syncEntities` of each cache that has one. */
export const syncs: WeakMap<Cache, { store: Store; stop(): void }> = /* @__PURE__ */ new WeakMap()
