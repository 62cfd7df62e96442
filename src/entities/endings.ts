// What the edits of the writes that have succeeded teach, whether they named an entity or a query.

import { invalidate, noteChange, type Entry } from '../cache'
import { byRank, layersOf, type Verdict, type Write } from '../writes'
import { flatEditOf, shorten, type Edit, type EditChain } from './chain'
import { evaluate, knownFields } from './edits'
import { differenceOfLayer, outlineOf } from './holdings'
import { learn, learnChanges, noteChanged } from './learn'
import { fromEdit, fromRevisedEdit, type Origin } from './order'
import { holdersOf, type Store } from './store'

/** As a write ends. Edits that ended earlier are looked at again, as they may have built on it. */
export function settleEdits(store: Store, write: Write, verdict: Verdict): void {
  const now = ++store.cache.clock
  const originOf = (owner: Write, mayBeShared?: boolean): Origin =>
    owner === write ? fromEdit(owner, now, mayBeShared) : fromRevisedEdit(owner, now)
  const editedIds: string[] = []

  for (const [id, chain] of store.chains) {
    const own = chain.edits.filter((edit) => edit.write === write)
    if (!own.length) continue
    editedIds.push(id)
    if (verdict !== 'applied') {
      const others = chain.edits.filter((edit) => edit.write !== write)
      rearrange(store, id, chain, others)
    } else for (const edit of own) noteEnd(store, chain, edit)
    if (verdict === 'unknown') restartNewLoads(store)
    learnChain(store, id, chain, originOf)
  }
  if (editedIds.length && verdict !== 'refused') noteChange(store.cache, holdsAny(store, editedIds))

  for (const entry of write.edited) {
    const changed = learnLayers(store, entry, originOf)
    // Data that came during the write may have included an edit, which has then counted twice.
    if (write.overlapped.has(entry)) {
      invalidate(holdersOf(store, changed).filter((holder) => holder !== entry))
    }
  }
}

/** As writes that were put off move over the others, whose edits build on theirs no more. */
export function reorderEdits(store: Store, overtaken: Write[]): void {
  const now = ++store.cache.clock
  const originOf = (owner: Write): Origin => fromRevisedEdit(owner, now)
  const moved = new Set(overtaken)
  for (const [id, chain] of store.chains) {
    if (!chain.edits.some(({ write }) => moved.has(write))) continue
    rearrange(store, id, chain, [...chain.edits].sort(byRank))
    learnChain(store, id, chain, originOf)
  }
  for (const entry of new Set(overtaken.flatMap(({ edited }) => [...edited]))) {
    learnLayers(store, entry, originOf)
  }
}

/** How the values of a write that has succeeded arrive. */
type OriginOf = (owner: Write, mayBeShared?: boolean) => Origin

function rearrange(store: Store, id: string, chain: EditChain, edits: Edit[]): void {
  chain.edits = edits
  evaluate(store, id, chain)
  noteChanged(store, id, store.guessing)
}

/** Whether an entry has a copy of any of some entities. Made here, so that it keeps no write alive. */
function holdsAny(store: Store, ids: string[]): (entry: Entry) => boolean {
  return (entry) => ids.some((id) => outlineOf(store, entry, entry.base).has(id))
}

/** Notes what was known of its entity when an edit succeeded. */
function noteEnd(store: Store, chain: EditChain, edit: Edit): void {
  edit.knownAtEnd = new Set(knownFields(store, edit.id).keys())
  if (edit.knownAtEnd.size) return
  chain.hasBlindEdit = true
  // A function had nothing to run on.
  if (typeof edit.change === 'function') restartNewLoads(store)
}

/** For a write that has left no values: any first load or page may bring its entity as it was. */
function restartNewLoads({ loads }: Store): void {
  const entries = [...loads.keys()]
  invalidate(entries.filter(({ base, load }) => base === undefined || load?.reason === 'page'))
}

/** Learns from the ended edits of an entity, and drops those that nothing can change any more. */
function learnChain(store: Store, id: string, chain: EditChain, originOf: OriginOf): void {
  for (const { write, change, values } of chain.edits) {
    const mayBeShared = chain.hasBlindEdit && typeof change === 'function'
    if (write.isClosed) learn(store, id, values, originOf(write, mayBeShared))
  }
  const { size } = chain.originals
  shorten(chain)
  chain.evaluated = undefined
  if (!chain.edits.length) store.chains.delete(id)
  // An edit that had no effect on a field's old value may have one on its newest.
  else if (chain.originals.size < size) evaluate(store, id, chain)
}

/** Learns from the ended edits of a query. Returns the ids of the entities that they change. */
function learnLayers(store: Store, entry: Entry, originOf: OriginOf): string[] {
  if (entry.base === undefined) return []
  // Brings each layer's input and output up to date.
  entry.overlay?.apply(entry.base)
  return layersOf(entry).flatMap((layer) => {
    if (!layer.write.isClosed || flatEditOf(layer)) return []
    const { changes } = differenceOfLayer(store, entry, layer)
    learnChanges(store, changes, originOf(layer.write))
    return [...changes.keys()]
  })
}
