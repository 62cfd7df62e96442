import { writesOf, type Cache, type Entry, type Fields, type Load, type Write } from '../client'
import { agree, type Changes, type IdOf } from './copies'
import type { EditChain } from './edits'
import { blankField, type Field, type Origin } from './order'
import type { EndedEdit } from './results'

/** All that is known about one entity. */
export interface Entity {
  readonly fields: Map<string, Field>
  /** The entries whose base has a copy of it. */
  readonly holders: Set<Entry>
}

/** The entities of one client. */
export interface Store {
  readonly cache: Cache
  readonly idOf: IdOf
  readonly entities: Map<string, Entity>
  /** For each entry, the base that was last looked through, and the entities that it holds. */
  readonly holdings: Map<Entry, { base: unknown; ids: Set<string> }>
  /** The entities that no entry holds, each with the clock when that began, oldest first. */
  readonly orphans: Map<string, number>
  /** The loads under way, oldest first. */
  readonly loads: Map<Entry, Load>
  /** The entries that may hold an outdated field. */
  readonly behind: Set<Entry>
  /** The pending edits of each entity that has any. */
  readonly chains: Map<string, EditChain>
  /** For each pending write, the edits that have succeeded since it began, by entity. */
  readonly endedDuring: WeakMap<Write, Map<string, EndedEdit[]>>
}

/** A cache that `syncEntities` may have been called for. */
export type EntityCache = Cache & { entitySync?: { store: Store; stop(): void } }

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
    chains: new Map(),
    endedDuring: new WeakMap(),
  }
}

/** Forgets every entity. */
export function emptyStore({ entities, holdings, orphans, loads, behind, chains }: Store): void {
  for (const part of [entities, holdings, orphans, loads, behind, chains]) part.clear()
}

/** Takes the values that are newer than the known ones, and notes whom that leaves behind. */
export function learn(
  store: Store,
  id: string,
  values: Iterable<[string, unknown]>,
  origin: Origin,
  spares?: (holder: Entry) => boolean,
): void {
  let entity = store.entities.get(id)
  if (!entity) store.entities.set(id, (entity = { fields: new Map(), holders: new Set() }))
  if (!entity.holders.size) markOrphan(store, id)

  let hasChanged = false
  for (const [name, value] of values) {
    const known = entity.fields.get(name)
    const field = known ?? blankField(value)
    entity.fields.set(name, field)
    const differs = !known || !agree(known.value, value, store.idOf)
    const stamps = origin(field, differs)
    if (stamps) Object.assign(field, { value }, stamps)
    hasChanged ||= !!known && differs && Object.is(field.value, value)
  }
  if (!hasChanged) return
  for (const holder of entity.holders) if (!spares?.(holder)) store.behind.add(holder)
}

/** `learn` for each entity of some changes. */
export function learnChanges(store: Store, changes: Changes, origin: Origin): void {
  for (const [id, values] of changes) learn(store, id, values, origin)
}

/** `learn` for each of some copies. */
export function learnCopies(
  store: Store,
  copies: Map<string, Fields[]>,
  origin: Origin,
  spares?: (holder: Entry) => boolean,
): void {
  for (const [id, all] of copies) {
    for (const copy of all) learn(store, id, Object.entries(copy), origin, spares)
  }
}

/** Records which entities an entry's base holds now. Each must be known. */
export function hold(store: Store, entry: Entry, ids: Set<string>): void {
  for (const id of store.holdings.get(entry)?.ids ?? []) {
    const { holders } = store.entities.get(id)!
    if (!ids.has(id) && holders.delete(entry) && !holders.size) markOrphan(store, id)
  }
  for (const id of ids) {
    store.entities.get(id)!.holders.add(entry)
    store.orphans.delete(id)
  }
  store.holdings.set(entry, { base: entry.base, ids })
}

/** Takes an entry out of the store. */
export function release(store: Store, entry: Entry): void {
  hold(store, entry, new Set())
  store.holdings.delete(entry)
  store.behind.delete(entry)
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
