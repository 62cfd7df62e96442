import { writesOf, type Cache, type Entry, type Load, type Write } from '../client'
import { hasItem, itemsOf, withItem, withoutItem } from './bag'
import type { EditChain, EndedEdit } from './chain'
import type { Changes } from './copies'
import { createEntity, stamperOf, takeValues, takeWhole, type Entity } from './entity'
import type { Origin } from './order'
import type { Copy, IdOf, Outline } from './outline'

/** What the store knows of one entry. */
export interface Holding {
  /** The base that was last looked through. */
  base: unknown
  /** The index of its base, or of whichever version of its data was last worked on. */
  readonly outline: Outline
  /** The entities of which its base may have an outdated copy. */
  readonly due: Set<string>
  /** Whether it has ever had a copy that it got through `load()`. */
  hasBorrowed?: boolean
}

/** The entities of one client. */
export interface Store {
  readonly cache: Cache
  readonly idOf: IdOf
  readonly entities: Map<string, Entity>
  readonly holdings: Map<Entry, Holding>
  /** The entities that no entry holds, each with the clock when that began, oldest first. */
  readonly orphans: Map<string, number>
  /** The loads under way, oldest first. */
  readonly loads: Map<Entry, Load>
  /** The entries that may hold an outdated field. */
  readonly behind: Set<Entry>
  /** The entries in which a pending `update` has added a copy. */
  readonly guessing: Set<Entry>
  /** The pending edits of each entity that has any. */
  readonly chains: Map<string, EditChain>
  /** For each pending write, the edits that have succeeded since it began, by entity. */
  readonly endedDuring: WeakMap<Write, Map<string, EndedEdit[]>>
}

/** An empty store. */
export function createStore(cache: Cache, idOf: IdOf): Store {
  return {
    cache,
    idOf,
    entities: new Map(),
    holdings: new Map(),
    orphans: new Map(),
    loads: new Map(),
    behind: new Set(),
    guessing: new Set(),
    chains: new Map(),
    endedDuring: new WeakMap(),
  }
}

/** Forgets every entity. */
export function emptyStore(store: Store): void {
  const { entities, holdings, orphans, loads, behind, guessing, chains } = store
  for (const part of [entities, holdings, orphans, loads, behind, guessing, chains]) part.clear()
}

/** An entity's record, made if need be. */
function entityOf({ entities }: Store, id: string): Entity {
  let entity = entities.get(id)
  if (!entity) entities.set(id, (entity = createEntity()))
  return entity
}

/** Whether a holder that has been left behind is to wait, and not catch up at once. */
export type Spares = (holder: Entry) => boolean

/** Notes that some entries may have an outdated copy of an entity. */
export function noteChanged(
  store: Store,
  id: string,
  entries: Iterable<Entry>,
  spares?: Spares,
): void {
  for (const entry of entries) {
    store.holdings.get(entry)!.due.add(id)
    if (!spares?.(entry)) store.behind.add(entry)
  }
}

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
  const { isDisputed, hasChanged, hasGrown } = takeValues(entity, values, origin, store.idOf)
  if (hasChanged) noteChanged(store, id, itemsOf(entity.holders), spares)
  if (hasChanged || hasGrown) noteChanged(store, id, store.guessing, spares)
  return isDisputed
}

/** `learn` for each entity of some changes. */
export function learnChanges(store: Store, changes: Changes, origin: Origin): void {
  for (const [id, values] of changes) learn(store, id, values, origin)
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
    if (store.guessing.size && !store.entities.has(id))
      noteChanged(store, id, store.guessing, spares)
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

/** Notes that an entry's base has no copy of an entity. */
export function letGo(store: Store, entry: Entry, id: string): void {
  const entity = store.entities.get(id)
  if (!entity?.holders) return
  entity.holders = withoutItem(entity.holders, entry)
  if (!entity.holders) markOrphan(store, id)
}

/** Takes an entry out of the store. */
export function release(store: Store, entry: Entry): void {
  const outline = store.holdings.get(entry)?.outline
  outline?.clear()
  for (const id of outline?.takeNews().lost ?? []) letGo(store, entry, id)
  store.holdings.delete(entry)
  store.behind.delete(entry)
  store.guessing.delete(entry)
}

function markOrphan({ orphans, cache }: Store, id: string): void {
  orphans.delete(id)
  orphans.set(id, cache.clock)
}

/** Forgets the entities that no entry holds, once no older reply can bring them back outdated. */
export function dropOrphans({ cache, entities, orphans, loads }: Store): void {
  if (!orphans.size) return
  const [load] = loads.values()
  const oldest = Math.min(load?.startedAt ?? Infinity, writesOf(cache).pending[0]?.id ?? Infinity)
  for (const [id, since] of orphans) {
    // The limit is for a load that never ends.
    if (since >= oldest && orphans.size <= cache.config.maxEntries) return
    orphans.delete(id)
    entities.delete(id)
  }
}
