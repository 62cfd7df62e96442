import type { Cache, Entry, Load } from '../cache'
import type { FieldDates } from '../client'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { writesOf, type Write } from '../writes'
import { itemsOf, withoutItem } from './bag'
import type { EditChain } from './chain'
import type { IdOf } from './copies'
import type { Entity } from './entity'
import type { LoadStart } from './order'
import type { Outline } from './outline'

/** The dates of the fields that have changed in an entry since `updatedAt`, as of one base. */
export interface DateLog {
  readonly updatedAt: number
  base: unknown
  readonly dates: Map<string, FieldDates[number][1]>
}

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
  /** Kept once the entry has been stored. */
  log?: DateLog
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
  readonly starts: WeakMap<Load, LoadStart>
  /** The entries that may hold an outdated field. */
  readonly behind: Set<Entry>
  /** The entries that what has just arrived may have left with a wrong value. They load again. */
  readonly doubted: Set<Entry>
  /** The pending edits of each entity that has any. */
  readonly chains: Map<string, EditChain>
  /** For each pending write, when other edits have since changed each entity. */
  readonly changedDuring: (write: Write) => Map<string, number>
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
    starts: new WeakMap(),
    behind: new Set(),
    doubted: new Set(),
    chains: new Map(),
    changedDuring: lazyWeakMap(() => new Map()),
  }
}

/** Forgets every entity. */
export function emptyStore(store: Store): void {
  const { entities, holdings, orphans, loads, behind, chains } = store
  for (const part of [entities, holdings, orphans, loads, behind, chains]) part.clear()
}

/** Notes that some entities have just been edited, which a pending write's result may or may not include. */
export function noteEdited({ cache, changedDuring }: Store, ids: string[]): void {
  const now = ++cache.clock
  for (const write of writesOf(cache).pending)
    for (const id of ids) changedDuring(write).set(id, now)
}

/** The entries whose base has a copy of any of some entities. */
export function holdersOf({ entities }: Store, ids: Iterable<string>): Entry[] {
  return [...ids].flatMap((id) => [...itemsOf(entities.get(id)?.holders)])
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
}

/** Notes that no entry holds an entity, as of now. */
export function markOrphan({ orphans, cache }: Store, id: string): void {
  orphans.delete(id)
  orphans.set(id, cache.clock)
}

/** Forgets the entities that no entry holds, once no older reply can bring them back outdated. */
export function dropOrphans({ cache, entities, orphans, loads }: Store, atOnce?: boolean): void {
  if (!orphans.size) return
  const [load] = loads.values()
  const oldest = Math.min(load?.startTick ?? Infinity, writesOf(cache).pending[0]?.id ?? Infinity)
  for (const [id, since] of orphans) {
    // The limit is for a load that never ends.
    if (!atOnce && since >= oldest && orphans.size <= cache.config.maxEntries) return
    orphans.delete(id)
    entities.delete(id)
  }
}
