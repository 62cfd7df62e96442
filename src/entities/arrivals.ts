// What the data that arrives in an entry teaches.

import { share, type Arrival, type Entry } from '../cache'
import { isPrivate, restoredDates, tainted } from '../client'
import { borrowedBy, ownIdOf } from './borrowed'
import { withNewest } from './catch-up'
import { agree, type Copy } from './copies'
import { differenceOf } from './difference'
import { hasField } from './graph'
import { holdingOf, outlineOf } from './holdings'
import { copyLearner, learn, type Spares } from './learn'
import {
  fromElsewhere,
  fromLoad,
  fromNowhere,
  fromSet,
  fromStorage,
  fromTab,
  privately,
  type Origin,
} from './order'
import { holdersOf, letGo, noteEdited, type Store } from './store'

function originIn(entry: Entry, origin: Origin): Origin {
  return isPrivate(entry) ? privately(origin) : origin
}

/** Learns from a reply, and returns it with newer values in place of its outdated ones. */
export function takeReply(store: Store, entry: Entry, data: unknown): unknown {
  const load = entry.load!
  if (load.reason !== 'page') tainted.delete(entry)
  const { stamp, isUnordered } = fromLoad(store.starts.get(load)!, store.cache.clock)
  // After an edit of the entry itself, the cache decides whether the reply is a guess.
  const origin = originIn(entry, load.beforeEdits ? { stamp } : { stamp, isUnordered, entry })
  // A changes ── B reloads and changes C ── D reloads and changes A ── ...
  // So a reload that a source caused leaves every source as it is.
  const isKnockOn = load.root.reason === 'dependency'
  const spares: Spares = (holder) => holder === entry || (isKnockOn && !!holder.dependents?.size)

  const { outline, due, hasBorrowed } = holdingOf(store, entry)
  // All of a request's reply is the server's word, even when the cache knew it by its bytes.
  if (entry.base === undefined || !entry.key || !outline.moveTo(entry.base).mayOverlap(data)) {
    // The rows that have come again as they were are in the index already.
    const shared = share(entry.base, data)
    lookThrough(store, entry, shared, origin, spares)
    const newest = withNewest(store, entry, shared)
    return newest === shared ? data : newest
  }

  // One more page comes with the pages that were there before, which are no news.
  const isBorrowed = borrowedBy(store, entry)
  const learnCopy = copyLearner(store, origin, spares)
  for (const copy of outline.newCopiesIn(data)) {
    if (!isBorrowed(copy.id) && learnCopy(copy)) due.add(copy.id)
  }
  // This load may have borrowed other entities than the last one did.
  if (hasBorrowed || entry.sources) outline.renewAt(entry.base)
  return withNewest(store, entry, data)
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
export function takeSet(store: Store, entry: Entry, { stale }: Arrival): void {
  const { outline, base } = holdingOf(store, entry)
  const { changes, newcomers } = differenceOf(outline, base, entry.base, ownIdOf(store, entry))
  const isBorrowed = borrowedBy(store, entry)
  const origin = originIn(entry, fromSet(store.cache.clock))
  for (const [id, values] of changes) if (!isBorrowed(id)) learn(store, id, values, origin)
  noteEdited(store, [...changes.keys()])
  for (const holder of stale ? holdersOf(store, changes.keys()) : []) store.doubted.add(holder)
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
  if (origin === fromNowhere) outline.moveTo(base)
  else outline.renewAt(base)
  const { found, lost } = outline.takeNews()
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

/** Learns from the fields of restored data that had changed since it was loaded, each as of then. */
export function takeDates(store: Store, entry: Entry): void {
  for (const [id, dates] of restoredDates(entry) ?? []) {
    const copies = outlineOf(store, entry, entry.base).copiesOf(id)
    for (const [name, at] of dates) {
      const copy = copies.find((one) => hasField(one, name))
      if (copy) learn(store, id, [[name, copy[name]]], fromStorage(at))
    }
  }
}

/** Learns from data that was loaded elsewhere. */
export function takeCopy(store: Store, entry: Entry, { askedAt, source }: Arrival): void {
  const heardAt = entry.updatedAt!
  if (source === 'tab') survey(store, entry, askedAt ? fromTab(askedAt, heardAt) : fromNowhere)
  else survey(store, entry, source === 'storage' ? fromStorage(heardAt) : fromElsewhere(heardAt))
  takeDates(store, entry)
}
