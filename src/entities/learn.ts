// How the store takes new values, and finds the entries that they leave behind.

import type { Entry } from '../cache'
import { hasItem, itemsOf, withItem } from './bag'
import type { Copy } from './copies'
import { createEntity, stamperOf, takeValues, takeWhole, type Entity } from './entity'
import type { Origin } from './order'
import { markOrphan, type Store } from './store'

/** An entity's record, made if need be. */
function entityOf({ entities }: Store, id: string): Entity {
  let entity = entities.get(id)
  if (!entity) entities.set(id, (entity = createEntity()))
  return entity
}

/** Whether a holder that has been left behind is to wait, and not catch up at once. */
export type Spares = (holder: Entry) => boolean

/**
 * Takes the values that are newer than the known ones, and notes whom that leaves behind. Says
 * whether any differed from a known one.
 */
export function learn(
  store: Store,
  id: string,
  values: Iterable<[string, unknown]>,
  origin: Origin,
  spares?: Spares,
): boolean {
  const entity = entityOf(store, id)
  if (!entity.holders) markOrphan(store, id)
  const { isDisputed, hasChanged, isUnordered } = takeValues(entity, values, origin, store.idOf)
  for (const holder of hasChanged ? itemsOf(entity.holders) : []) {
    store.holdings.get(holder)!.due.add(id)
    if (!spares?.(holder)) store.behind.add(holder)
  }
  if (isUnordered) {
    for (const entry of origin.entry ? [origin.entry] : itemsOf(entity.holders))
      store.doubted.add(entry)
  }
  return isDisputed
}

/** `learn` for all the fields of each copy of one arrival. With a `holder`, notes that it has them. */
export function copyLearner(
  store: Store,
  origin: Origin,
  spares?: Spares,
  holder?: Entry,
): (copy: Copy) => boolean {
  const stamp = stamperOf(origin)
  return ({ id, branch }) => {
    const entity = entityOf(store, id)
    if (holder && !hasItem(entity.holders, holder)) {
      entity.holders = withItem(entity.holders, holder)
      store.orphans.delete(id)
    }
    if (!entity.holders) markOrphan(store, id)
    if (takeWhole(entity, branch, stamp, store.idOf)) return false
    return learn(store, id, Object.entries(branch), origin, spares)
  }
}
