import { kindOf, type Cache } from '../cache'
import type { Store } from './store'

/** The running `syncEntities` of each cache that has one. */
export const syncs: WeakMap<Cache, { store: Store; stop(): void }> = /* @__PURE__ */ new WeakMap()

/** The store in which `caller` is to look for an entity. Throws if there is none, or no such id can be. */
export function storeFor(caller: string, cache: Cache, id: unknown): Store {
  if (typeof id !== 'string') {
    throw new TypeError(`An entity's id must be a string, as identify gives it (got ${kindOf(id)})`)
  }
  const store = syncs.get(cache)?.store
  if (!store) throw new Error(`${caller} needs syncEntities(client, { identify }) to run first`)
  return store
}
