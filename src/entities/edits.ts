// An edit of an entity is worked out once, as field values, and those are laid over each entry that
// holds it. Setting a value twice does no harm, so an entry may load at any time during the write.

import { guard, type Entry, type Fields } from '../cache'
import {
  byRank,
  insertLayer,
  layersOf,
  mayHaveArrived,
  type Write,
  type WriteUpdate,
} from '../writes'
import { borrowedBy } from './borrowed'
import { editOf, type Edit, type EditChain, type EntityChange, type Updater } from './chain'
import { agree, aligner, type LookUp } from './copies'
import { fieldsOf } from './entity'
import { optimisticCopies, outlineOf, rerun } from './holdings'
import { holdersOf, type Store } from './store'

/** The fields that a function changes in an entity that has these. Throws what it throws. */
function effectOf(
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
export function evaluate(store: Store, id: string, chain: EditChain, appended?: Edit): void {
  const known = knownFields(store, id)
  const { evaluated } = chain
  const canBuildOn = appended && evaluated && isSameMap(evaluated.known, known)
  // While no write can have arrived, the newest values include none.
  if (!canBuildOn && !chain.edits.some(({ write }) => mayHaveArrived(write)))
    chain.originals.clear()
  const fields = canBuildOn ? evaluated.fields : new Map([...known, ...chain.originals])
  chain.evaluated = { known, fields }

  for (const edit of canBuildOn ? [appended] : chain.edits) {
    const values = valuesOf(store, edit, fields)
    if (!mayHaveArrived(edit.write)) for (const name of fields.keys()) edit.knownBefore.add(name)
    const unsure = [...values.keys()].filter((name) => !edit.knownBefore.has(name))
    if (unsure.length && typeof edit.change === 'function') {
      // Over a field that may include it, an edit shows only if twice is as good as once.
      const again = valuesOf(store, edit, new Map([...fields, ...values]))
      for (const name of unsure) if (again.has(name)) values.delete(name)
    }
    for (const [name, value] of values) {
      if (known.has(name) && !chain.originals.has(name)) chain.originals.set(name, known.get(name))
      fields.set(name, value)
    }
    if (isSameMap(edit.values, values)) continue
    edit.values = values
    if (edit === appended) continue
    for (const entry of edit.entries) {
      store.behind.add(entry)
      for (const layer of layersOf(entry)) if (editOf(layer) === edit) rerun(store, entry, layer)
    }
  }
}

function updaterOf(store: Store, entry: Entry, edit: Edit): (data: unknown) => unknown {
  const lookUp: LookUp = (id, name) =>
    id === edit.id && edit.values.has(name) ? { value: edit.values.get(name) } : undefined
  // What it has read through `load()` shows this edit, and the later ones too.
  return (data) =>
    entry.origin.builtOn && borrowedBy(store, entry)(edit.id)
      ? data
      : outlineOf(store, entry, data).rewrite([edit.id], aligner(store.idOf, lookUp))
}

function noteCopies({ seen }: EditChain, copies: Fields[]): void {
  for (const [name, value] of copies.flatMap(Object.entries)) seen.set(name, value)
}

/** Edits an entity in each entry that shows it. */
export function addEdit(store: Store, update: WriteUpdate, id: string, change: EntityChange): void {
  const { write, isConfirmed } = update
  const chain = store.chains.get(id) ?? { edits: [], originals: new Map(), seen: new Map() }
  const entries = new Set(holdersOf(store, [id]))
  // A row that is itself a guess is in no entry's base yet.
  for (const [entry, copies] of optimisticCopies(store, id)) {
    if (entries.has(entry) || !copies.length) continue
    entries.add(entry)
    noteCopies(chain, copies)
  }

  const knownBefore = new Set([...chain.seen.keys(), ...knownFields(store, id).keys()])
  const edit: Edit = { id, write, change, isConfirmed, entries, values: new Map(), knownBefore }
  const others = chain.edits.filter(
    (other) => other.write !== write || !isConfirmed || other.isConfirmed,
  )
  const isAppended =
    others.length === chain.edits.length && others.every((other) => byRank(other, edit) <= 0)
  chain.edits = [...others, edit].sort(byRank)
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

/** Works out again the edits of a write that no reply has included after all. */
export function restoreEdits(store: Store, write: Write): void {
  for (const [id, chain] of store.chains) {
    if (chain.edits.some((edit) => edit.write === write)) evaluate(store, id, chain)
  }
}

/** Lays the pending edits over an entry that is about to get `data`. */
export function extendEdits(store: Store, entry: Entry, data: unknown, isReply: boolean): void {
  for (const [id, chain] of store.chains) {
    // What it read through `load()` shows the edit already.
    const parts = [entry, ...(entry.sources ?? [])]
    const missing = chain.edits.filter(({ entries }) => !parts.some((one) => entries.has(one)))
    const copies = missing.length ? outlineOf(store, entry, data).copiesOf(id) : []
    if (!copies.length) continue
    // Stored data and the like are taken to be older than the write, and so is what agrees with them.
    const known = knownFields(store, id)
    const names = (isReply ? [] : copies.flatMap(Object.entries)).flatMap(([name, value]) =>
      !known.has(name) || agree(known.get(name), value, store.idOf) ? name : [],
    )
    for (const { knownBefore } of chain.edits) for (const name of names) knownBefore.add(name)
    noteCopies(chain, copies)
    evaluate(store, id, chain)
    for (const edit of missing) {
      edit.entries.add(entry)
      insertLayer(entry, { write: edit.write, owner: edit, updater: updaterOf(store, entry, edit) })
    }
  }
}
