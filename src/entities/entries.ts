// Between the store and the cache's entries: what an entry teaches, and how it catches up.

import { layersOf, show, type Entry } from '../client'
import { agree, align, changesBetween, copiesIn, groupCopies } from './copies'
import { branchesOf } from './graph'
import { fromLoad, fromNowhere, fromSet, type Origin } from './order'
import { hold, learnChanges, learnCopies, type Store } from './store'

/**
 * `idOf` without the entities that an entry got through `load()`. Its copies of those may be
 * optimistic or reworked, so they are no news, and it reloads anyway when the originals change.
 */
function ownIdOf(store: Store, entry: Entry): Store['idOf'] {
  if (!entry.sources?.size) return store.idOf
  const sources = new Set(entry.sources)
  for (const source of sources) source.sources?.forEach((further) => sources.add(further))
  const holdings = [...sources].map((source) => store.holdings.get(source))
  return (branch) => {
    const id = store.idOf(branch)
    return id !== undefined && holdings.some((holding) => holding?.ids.has(id)) ? undefined : id
  }
}

/** `data` with the newest value of each field, but for those that the entry's edits change. */
function withNewest(store: Store, entry: Entry, data: unknown): unknown {
  // The newest value may include the write already, and an edit such as `likes + 1` would count it
  // twice. These fields catch up when the write has ended.
  const edited = layersOf(entry).map(({ input, output }) =>
    changesBetween(input, output, store.idOf),
  )
  return align(data, ownIdOf(store, entry), (id, name) =>
    edited.some((changes) => changes.get(id)?.has(name))
      ? undefined
      : store.entities.get(id)?.fields.get(name),
  )
}

/** Learns from a reply, and returns it with newer values in place of its outdated ones. */
export function takeReply(store: Store, entry: Entry, data: unknown, asOf: number): unknown {
  // One more page comes with the pages that were there before, which are no news.
  const old = branchesOf(entry.base)
  const fresh = [...branchesOf(data, (branch) => old.has(branch))].filter((one) => !old.has(one))
  // A changes ── B reloads and changes C ── D reloads and changes A ── ...
  // So a reload that a source caused leaves every source as it is.
  const load = store.loads.get(entry)
  const isKnockOn = load?.root.reason === 'dependency'
  const spares = (holder: Entry): boolean =>
    holder === entry || (isKnockOn && !!holder.dependents?.size)

  learnCopies(
    store,
    groupCopies(fresh, ownIdOf(store, entry)),
    fromLoad(asOf, store.cache.clock),
    spares,
  )
  return withNewest(store, entry, data)
}

/** Deletes the fields that hold the value of one of an entity's pending edits. */
function dropGuesses(store: Store, id: string, fields: Map<string, unknown>): void {
  const pending = store.chains.get(id)?.edits.filter(({ write }) => !write.isClosed) ?? []
  for (const [name, guess] of pending.flatMap(({ values }) => [...values])) {
    if (agree(guess, fields.get(name), store.idOf)) fields.delete(name)
  }
}

/** Learns from the fields that a `set` has changed. */
export function takeSet(store: Store, entry: Entry): void {
  const before = store.holdings.get(entry)
  const changes = changesBetween(before?.base, entry.base, ownIdOf(store, entry), true)
  // An entity that was copied in from another query shows its pending edits, which are no news.
  for (const [id, fields] of changes) if (!before?.ids.has(id)) dropGuesses(store, id, fields)
  learnChanges(store, changes, fromSet(store.cache.clock))
}

/** Looks through an entry's base: learns from it as from `origin`, and notes what it holds. */
export function survey(store: Store, entry: Entry, origin: Origin = fromNowhere): void {
  const copies = copiesIn(entry.base, ownIdOf(store, entry))
  learnCopies(store, copies, origin)
  hold(store, entry, new Set(copies.keys()))
}

/** Brings an entry up to date. It stays as fresh or as stale as it was, and its load goes on. */
export function catchUp(store: Store, entry: Entry): void {
  store.behind.delete(entry)
  if (!store.holdings.has(entry)) return
  const base = withNewest(store, entry, entry.base)
  if (Object.is(base, entry.base)) return
  entry.base = base
  survey(store, entry)
  show(entry, { type: 'update', entry })
}
