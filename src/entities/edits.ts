// An edit of an entity is worked out once, as field values, and those are laid over each entry that
// holds it. Setting a value twice does no harm, so an entry may load at any time during the write.

import {
  guard,
  insertLayer,
  invalidate,
  layersOf,
  writesOf,
  type Entry,
  type Fields,
  type Verdict,
  type Write,
  type WriteUpdate,
} from '../client'
import { itemsOf } from './bag'
import {
  editOf,
  flatEditOf,
  shorten,
  type Edit,
  type EditChain,
  type EntityChange,
  type Updater,
} from './chain'
import { agree, aligner, type LookUp } from './copies'
import { fieldsOf } from './entity'
import { differenceOfLayer, outlineOf, rerun } from './holdings'
import { learn, learnChanges, noteChanged } from './learn'
import { fromEdit, fromRevisedEdit, type Origin } from './order'
import type { Store } from './store'

/** The fields that a function changes in an entity that has these. Throws what it throws. */
export function effectOf(
  store: Store,
  change: Updater,
  fields: Map<string, unknown>,
): Map<string, unknown> {
  const result = fields.size ? change(Object.fromEntries(fields)) : {}
  return new Map(
    Object.entries(result ?? {}).filter(
      ([name, value]) => fields.has(name) && !agree(fields.get(name), value, store.idOf),
    ),
  )
}

/** The values that an edit gives to an entity that has these fields. */
function valuesOf(store: Store, { change }: Edit, fields: Map<string, unknown>): Edit['values'] {
  if (typeof change !== 'function') return new Map(Object.entries(change))
  return guard(store.cache, () => effectOf(store, change, fields)) ?? new Map()
}

/** The newest value of each field of an entity, with no pending edit. */
export function knownFields(store: Store, id: string): Map<string, unknown> {
  const fields = new Map(store.chains.get(id)?.seen)
  fieldsOf(store.entities.get(id))?.forEach(({ value }, name) => fields.set(name, value))
  return fields
}

function isSameMap(one: Map<string, unknown>, other: Map<string, unknown>): boolean {
  return (
    one.size === other.size &&
    [...one].every(([name, value]) => other.has(name) && Object.is(other.get(name), value))
  )
}

/** Works out the values of each edit, on top of those before it. Only `appended` may be new. */
function evaluate(store: Store, id: string, chain: EditChain, appended?: Edit): void {
  const known = knownFields(store, id)
  const { evaluated } = chain
  const canBuildOn = appended && evaluated && isSameMap(evaluated.known, known)
  const fields = canBuildOn ? evaluated.fields : new Map([...known, ...chain.originals])
  chain.evaluated = { known, fields }

  for (const edit of canBuildOn ? [appended] : chain.edits) {
    const values = valuesOf(store, edit, fields)
    if (edit.knownAtEnd && typeof edit.change === 'function') {
      // Over a field that includes it, an edit stays only if twice is as good as once.
      const again = valuesOf(store, edit, new Map([...fields, ...values]))
      for (const name of again.keys()) if (!edit.knownAtEnd.has(name)) values.delete(name)
    }
    for (const [name, value] of values) {
      if (known.has(name) && !chain.originals.has(name)) chain.originals.set(name, known.get(name))
      fields.set(name, value)
    }
    if (isSameMap(edit.values, values)) continue
    edit.values = values
    if (edit === appended) continue
    noteChanged(store, id, store.guessing)
    for (const entry of edit.entries) {
      store.behind.add(entry)
      for (const layer of layersOf(entry)) if (editOf(layer) === edit) rerun(store, entry, layer)
    }
  }
}

function updaterOf(store: Store, entry: Entry, edit: Edit): (data: unknown) => unknown {
  const lookUp: LookUp = (id, name) => {
    if (id !== edit.id || !edit.values.has(name)) return undefined
    // Later edits that have ended lie under one that was put off, though they were built on it.
    const isBuiltOnIt = ({ write, values }: Edit): boolean | undefined =>
      write.isClosed && write.id > edit.write.id && values.has(name)
    const later = edit.write.delay && store.chains.get(id)?.edits.filter(isBuiltOnIt).pop()
    return { value: (later ?? edit).values.get(name) }
  }
  return (data) => outlineOf(store, entry, data).rewrite([edit.id], aligner(store.idOf, lookUp))
}

function noteCopies({ seen }: EditChain, copies: Fields[]): void {
  for (const [name, value] of copies.flatMap(Object.entries)) seen.set(name, value)
}

/** Edits an entity in each entry that shows it. */
export function addEdit(store: Store, update: WriteUpdate, id: string, change: EntityChange): void {
  const { write, isConfirmed } = update
  const chain = store.chains.get(id) ?? { edits: [], originals: new Map(), seen: new Map() }
  const entries = new Set(itemsOf(store.entities.get(id)?.holders))
  // A row that is itself a guess is in no entry's base yet.
  for (const entry of new Set(writesOf(store.cache).pending.flatMap(({ edited }) => [...edited]))) {
    const copies = entries.has(entry) ? [] : outlineOf(store, entry, entry.data).copiesOf(id)
    if (!copies.length) continue
    entries.add(entry)
    noteCopies(chain, copies)
  }

  const edit: Edit = { id, write, change, isConfirmed, entries, values: new Map() }
  const others = chain.edits.filter(
    (other) => other.write !== write || !isConfirmed || other.isConfirmed,
  )
  const isAppended =
    others.length === chain.edits.length && others.every((other) => other.write.id <= write.id)
  chain.edits = [...others, edit].sort((a, b) => a.write.id - b.write.id)
  store.chains.set(id, chain)
  evaluate(store, id, chain, isAppended ? edit : undefined)
  for (const entry of [...entries]) update.edit(entry, updaterOf(store, entry, edit), edit)
}

/** Works out again the edits of each entity that has changed: one that had no effect may have one now. */
export function reviseEdits(store: Store): void {
  for (const [id, chain] of store.chains) {
    const { evaluated } = chain
    if (!evaluated || !isSameMap(evaluated.known, knownFields(store, id)))
      evaluate(store, id, chain)
  }
}

/** Lays the pending edits over an entry that is about to get `data`. */
export function extendEdits(store: Store, entry: Entry, data: unknown): void {
  for (const [id, chain] of store.chains) {
    // What it read through `load()` shows the edit already, and a layer would hold back its reloads.
    const parts = [entry, ...(entry.sources ?? [])]
    const missing = chain.edits.filter(({ entries }) => !parts.some((one) => entries.has(one)))
    const copies = missing.length ? outlineOf(store, entry, data).copiesOf(id) : []
    if (!copies.length) continue
    noteCopies(chain, copies)
    evaluate(store, id, chain)
    for (const edit of missing) {
      edit.entries.add(entry)
      insertLayer(entry, { write: edit.write, owner: edit, updater: updaterOf(store, entry, edit) })
    }
  }
}

/**
 * As a write ends: learns what the successful edits have changed, whether they named an entity or a
 * query. Those that ended earlier are looked at again, since they may have built on a failed one.
 */
export function settleEdits(store: Store, write: Write, verdict: Verdict): void {
  const now = ++store.cache.clock
  const originOf = (owner: Write, mayBeShared?: boolean): Origin =>
    owner === write ? fromEdit(owner, now, mayBeShared) : fromRevisedEdit(owner, now)

  for (const [id, chain] of store.chains) {
    if (!chain.edits.some((edit) => edit.write === write)) continue
    if (verdict !== 'applied') {
      chain.edits = chain.edits.filter((edit) => edit.write !== write)
      evaluate(store, id, chain)
      noteChanged(store, id, store.guessing)
    }
    for (const edit of chain.edits) {
      if (edit.write === write) edit.knownAtEnd = new Set(knownFields(store, id).keys())
      if (edit.knownAtEnd?.size === 0) chain.hasBlindEdit = true
      const origin = originOf(edit.write, chain.hasBlindEdit && typeof edit.change === 'function')
      if (edit.write.isClosed) learn(store, id, edit.values, origin)
      // A function had nothing to run on, and a load under way may bring the entity as it was before.
      if (edit.write === write && !edit.knownAtEnd!.size && typeof edit.change === 'function') {
        invalidate([...store.loads.keys()].filter(({ base }) => base === undefined))
      }
    }
    shorten(chain)
    chain.evaluated = undefined
    if (!chain.edits.length) store.chains.delete(id)
  }

  for (const entry of write.edited) {
    if (entry.base === undefined) continue
    // Brings each layer's input and output up to date.
    entry.overlay?.apply(entry.base)
    for (const layer of layersOf(entry)) {
      if (!layer.write.isClosed || flatEditOf(layer)) continue
      learnChanges(store, differenceOfLayer(store, entry, layer).changes, originOf(layer.write))
    }
  }
}
