// What the edits of the writes that have succeeded teach, whether they named an entity or a query.

import { invalidate, noteChange, type Entry } from '../cache'
import { byRank, layersOf, mayHaveArrived, type Write } from '../writes'
import { flatEditOf, shorten, type Edit, type EditChain } from './chain'
import { copiesIn } from './copies'
import { evaluate } from './edits'
import { changesOfLayer, holdingOf, outlineOf } from './holdings'
import { learn } from './learn'
import { fromEdit, fromResult, fromRevisedEdit, type Origin } from './order'
import { holdersOf, noteEdited, type Store } from './store'

/** As a write ends. Edits that ended earlier are looked at again, as they may have built on it. */
export function settleEdits(store: Store, write: Write): void {
  const { verdict } = write
  const now = ++store.cache.clock
  const originOf = (owner: Write): Origin =>
    owner === write ? fromEdit(owner, now) : fromRevisedEdit(owner, now)
  const editedIds: string[] = []

  for (const [id, chain] of store.chains) {
    const own = chain.edits.filter((edit) => edit.write === write)
    if (!own.length) continue
    editedIds.push(id)
    if (verdict !== 'applied') {
      const others = chain.edits.filter((edit) => edit.write !== write)
      rearrange(store, id, chain, others)
    }
    // A function may have had nothing to run on.
    const isBlind = own.some(
      ({ change, knownBefore }) => typeof change === 'function' && !knownBefore.size,
    )
    if (verdict === 'unknown' || (verdict === 'applied' && isBlind)) restartNewLoads(store)
    learnChain(store, id, chain, originOf)
  }
  if (editedIds.length && verdict !== 'refused')
    noteChange(store.cache, holdsAny(store, [...editedIds]))

  // Data that came during the write may lack an earlier one, so any other has the last word.
  // Among such data, so has a copy that had the newest values under the edit.
  const isBehind = (entry: Entry, id: string): boolean => holdingOf(store, entry).due.has(id)
  const hasSurerCopy = (entry: Entry, id: string): boolean =>
    holdersOf(store, [id]).some(
      (one) =>
        layersOf(one).some((layer) => layer.write === write && !layer.isHidden) &&
        (!write.overlapped.has(one) || (isBehind(entry, id) && !isBehind(one, id))),
    )
  for (const entry of write.edited) {
    const isOverlapped = write.overlapped.has(entry)
    const skips = (id: string): boolean => isOverlapped && hasSurerCopy(entry, id)
    const changed = learnLayers(store, entry, originOf, skips)
    editedIds.push(...changed)
    // Data that came during the write may have included an edit, which has then counted twice.
    if (isOverlapped) {
      invalidate(holdersOf(store, changed).filter((holder) => holder !== entry))
    }
  }
  if (verdict === 'refused') return
  noteEdited(store, editedIds)
  for (const { load } of verdict === 'applied' ? write.edited : [])
    if (load) store.starts.get(load)!.isOutdated = true
}

/** Learns from the result of a write that has ended. */
export function takeResult(store: Store, write: Write, result: unknown): void {
  const now = ++store.cache.clock
  // A server may repeat the result of an earlier attempt.
  const since = write.resultSince === undefined ? (write.sentTick ?? write.id) : write.id
  for (const [id, copies] of copiesIn(result, store.idOf)) {
    const isContested =
      store.changedDuring(write).get(id)! > since ||
      !!store.chains
        .get(id)
        ?.edits.some((edit) => !edit.write.isClosed && mayHaveArrived(edit.write))
    const origin = fromResult(write, now, isContested)
    for (const copy of copies) learn(store, id, Object.entries(copy), origin)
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
type OriginOf = (owner: Write) => Origin

function rearrange(store: Store, id: string, chain: EditChain, edits: Edit[]): void {
  chain.edits = edits
  evaluate(store, id, chain)
}

/** Whether an entry has a copy of any of some entities. Made here, so that it keeps no write alive. */
function holdsAny(store: Store, ids: string[]): (entry: Entry) => boolean {
  return (entry) => ids.some((id) => outlineOf(store, entry, entry.base).has(id))
}

/** For a write that has left no values: any first load or page may bring its entity as it was. */
function restartNewLoads({ loads }: Store): void {
  const entries = [...loads.keys()]
  invalidate(entries.filter(({ base, load }) => base === undefined || load?.reason === 'page'))
}

/** Learns from the ended edits of an entity, and drops those that nothing can change any more. */
function learnChain(store: Store, id: string, chain: EditChain, originOf: OriginOf): void {
  for (const { write, values } of chain.edits) {
    if (write.isClosed) learn(store, id, values, originOf(write))
  }
  const { size } = chain.originals
  shorten(chain)
  chain.evaluated = undefined
  if (!chain.edits.length) store.chains.delete(id)
  // An edit that had no effect on a field's old value may have one on its newest.
  else if (chain.originals.size < size) evaluate(store, id, chain)
}

/** Learns from the ended edits of a query. Returns the ids of the entities that they change. */
function learnLayers(
  store: Store,
  entry: Entry,
  originOf: OriginOf,
  skips?: (id: string) => boolean,
): string[] {
  if (entry.base === undefined) return []
  // Brings each layer's input and output up to date.
  entry.overlay?.apply(entry.base)
  return layersOf(entry).flatMap((layer) => {
    if (!layer.write.isClosed || flatEditOf(layer)) return []
    const changes = changesOfLayer(store, entry, layer)
    const origin = originOf(layer.write)
    for (const [id, values] of changes) if (!skips?.(id)) learn(store, id, values, origin)
    return [...changes.keys()]
  })
}
