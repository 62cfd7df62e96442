// Between the store and the cache's entries: what an entry teaches, and how it catches up.

import { admit, layersOf, type Arrival, type Entry } from '../client'
import { wakeAdditions } from './additions'
import { hasItem } from './bag'
import { agree, aligner, differenceOf, type LookUp } from './copies'
import { fieldsOf } from './entity'
import { differenceOfLayer, holdingOf, outlineOf } from './holdings'
import { fromElsewhere, fromLoad, fromNowhere, fromSet, type Origin } from './order'
import { Outline, type Copy, type IdOf } from './outline'
import { copyLearner, learn, learnChanges, letGo, type Spares, type Store } from './store'

function allSourcesOf(entry: Entry): Entry[] {
  const sources = new Set(entry.sources)
  for (const source of sources) source.sources?.forEach((further) => sources.add(further))
  return [...sources]
}

/**
 * Tells the entities that an entry got through `load()`. Its copies of those may be optimistic or
 * reworked, so they are no news, and it reloads anyway when the originals change.
 */
function borrowedBy(store: Store, entry: Entry): (id: string) => boolean {
  if (!entry.sources?.size) return () => false
  let lenders: Entry[] | undefined
  return (id) => {
    const holders = store.entities.get(id)?.holders
    if (!holders) return false
    lenders ??= allSourcesOf(entry)
    return lenders.some((source) => hasItem(holders, source))
  }
}

/** `idOf` without the entities that an entry got through `load()`. */
function ownIdOf(store: Store, entry: Entry): IdOf {
  const isBorrowed = borrowedBy(store, entry)
  return (branch) => {
    const id = store.idOf(branch)
    return id === undefined || isBorrowed(id) ? undefined : id
  }
}

/** Looks up the newest value of each field. */
function newestIn({ entities }: Store): LookUp {
  return (id, name) => fieldsOf(entities.get(id))?.get(name)
}

/** For each entity, the values that each of an entry's layers gives it. */
function editedFields(store: Store, entry: Entry): Map<string, Map<string, unknown>[]> {
  const edited = new Map<string, Map<string, unknown>[]>()
  for (const layer of layersOf(entry)) {
    for (const [id, values] of differenceOfLayer(store, entry, layer).changes) {
      if (edited.has(id)) edited.get(id)!.push(values)
      else edited.set(id, [values])
    }
  }
  return edited
}

/** `data` with the newest value of each field, but for those that the entry's edits change. */
function withNewest(store: Store, entry: Entry, data: unknown): unknown {
  const { due } = holdingOf(store, entry)
  if (!due.size) return data
  const edited = editedFields(store, entry)
  const newest = newestIn(store)
  const ids = [...due]
  due.clear()

  const changesOf = aligner(ownIdOf(store, entry), (id, name) => {
    if (!edited.get(id)?.some((values) => values.has(name))) return newest(id, name)
    // The newest value may include the write already, and an edit such as `likes + 1` would count it
    // twice. These fields catch up when the write has ended.
    due.add(id)
  })
  return outlineOf(store, entry, data).rewrite(ids, changesOf)
}

/** Learns from a reply, and returns it with newer values in place of its outdated ones. */
export function takeReply(store: Store, entry: Entry, data: unknown, asOf: number): unknown {
  const origin = fromLoad(asOf, store.cache.clock)
  // A changes ── B reloads and changes C ── D reloads and changes A ── ...
  // So a reload that a source caused leaves every source as it is.
  const isKnockOn = store.loads.get(entry)?.root.reason === 'dependency'
  const spares: Spares = (holder) => holder === entry || (isKnockOn && !!holder.dependents?.size)

  if (entry.base === undefined) {
    lookThrough(store, entry, data, origin, spares)
    return withNewest(store, entry, data)
  }

  const { outline, due, hasBorrowed } = holdingOf(store, entry)
  // One more page comes with the pages that were there before, which are no news.
  const { copies, overlaps } = outline.moveTo(entry.base).compare(data)
  const isBorrowed = borrowedBy(store, entry)
  const learnCopy = copyLearner(store, origin, spares)
  for (const copy of copies) {
    if (!isBorrowed(copy.id) && learnCopy(copy)) due.add(copy.id)
  }
  // This load may have borrowed other entities than the last one did.
  if (hasBorrowed || entry.sources) outline.renew()

  // The cache is about to swap most of a reload for the equal rows that it has, so the index stays
  // with those unless the reply has to be rewritten.
  const changesOf = aligner(ownIdOf(store, entry), newestIn(store))
  const isOutdated = ({ id, branch }: Copy): boolean => due.has(id) && changesOf(branch).length > 0
  if (overlaps || copies.some(isOutdated)) return withNewest(store, entry, data)
  due.clear()
  return data
}

/** A copy's fields, without those that hold the value of one of its entity's pending edits. */
function withoutGuesses(store: Store, { id, branch }: Copy): Map<string, unknown> {
  const fields = new Map(Object.entries(branch))
  const pending = store.chains.get(id)?.edits.filter(({ write }) => !write.isClosed) ?? []
  for (const [name, guess] of pending.flatMap(({ values }) => [...values])) {
    if (agree(guess, fields.get(name), store.idOf)) fields.delete(name)
  }
  return fields
}

/** Learns from the fields that a `set` has changed. */
export function takeSet(store: Store, entry: Entry): void {
  const { outline, base } = holdingOf(store, entry)
  const { changes, newcomers } = differenceOf(outline, base, entry.base, ownIdOf(store, entry))
  const isBorrowed = borrowedBy(store, entry)
  const origin = fromSet(store.cache.clock)
  for (const [id, values] of changes) if (!isBorrowed(id)) learn(store, id, values, origin)
  const learnCopy = copyLearner(store, origin)
  for (const copy of newcomers) {
    if (isBorrowed(copy.id)) continue
    // An entity that was copied in from another query shows its pending edits, which are no news.
    if (store.chains.has(copy.id)) learn(store, copy.id, withoutGuesses(store, copy), origin)
    else learnCopy(copy)
  }
}

/** Takes `base` as the entry's: learns from the copies that are new in it, and notes what it holds. */
function lookThrough(
  store: Store,
  entry: Entry,
  base: unknown,
  origin: Origin,
  spares?: Spares,
): void {
  const holding = holdingOf(store, entry)
  const { outline } = holding
  // Only filling gaps can pass over the copies that it has seen: any other origin vouches for them.
  if (origin !== fromNowhere) outline.renew()
  const { found, lost } = outline.moveTo(base).takeNews()
  holding.base = base
  const isBorrowed = borrowedBy(store, entry)
  const learnCopy = copyLearner(store, origin, spares, entry)

  for (const id of lost) letGo(store, entry, id)
  for (const copy of found) {
    if (isBorrowed(copy.id)) {
      holding.hasBorrowed = true
      letGo(store, entry, copy.id)
    } else if (learnCopy(copy)) holding.due.add(copy.id)
  }
}

/** Looks through an entry's base: learns from it as from `origin`, and notes what it holds. */
export function survey(store: Store, entry: Entry, origin: Origin = fromNowhere): void {
  lookThrough(store, entry, entry.base, origin)
}

/** Learns from data that was loaded elsewhere, and from the edits that it has had there since. */
export function takeCopy(store: Store, entry: Entry, arrival: Arrival): void {
  const { asOf, unedited, editedAt } = arrival
  survey(store, entry, fromElsewhere(entry.updatedAt!, asOf))
  if (editedAt === undefined) return
  const origin = fromElsewhere(editedAt, asOf)
  const { changes, newcomers } = differenceOf(
    new Outline(store.idOf),
    unedited,
    entry.base,
    store.idOf,
  )
  learnChanges(store, changes, origin)
  newcomers.forEach(copyLearner(store, origin))
}

/** Brings an entry up to date. It stays as fresh or as stale as it was, and its load goes on. */
export function catchUp(store: Store, entry: Entry): void {
  store.behind.delete(entry)
  if (!store.holdings.has(entry)) return
  const hasWoken = wakeAdditions(store, entry)
  const base = withNewest(store, entry, entry.base)
  if (base === undefined || (Object.is(base, entry.base) && !hasWoken)) return
  const { session, clock } = store.cache
  admit(entry, base, { origin: 'entity', kind: 'edit', session, asOf: clock })
}
