// A row that a pending `update` has added is in no base, and its updater brings the same old copy
// at every run. So each run's output is brought up to date, but for the fields that are its guess.

import type { Entry, Fields } from '../cache'
import { layersOf, type Layer } from '../writes'
import { flatEditOf } from './chain'
import { agree, aligner } from './copies'
import { fieldsOf } from './entity'
import { hasField } from './graph'
import { differenceOfLayer, differenceOfRun, holdingOf, outlineOf, rerun } from './holdings'
import type { Store } from './store'

/** A value, where `undefined` would say that there is none. */
interface Found {
  value: unknown
}

/** One field of an entity that a layer adds. */
interface AddedField {
  /** What the updater gave it at first. */
  readonly given: unknown
  /** How that compared with what was known then. A `guess` is the edit's own, and stays. */
  readonly kind: 'copied' | 'guess' | 'unknown'
  /** What it shows in place of that. */
  shown?: Found
}

interface Additions {
  /** The data that the layer first ran on. */
  readonly firstInput: unknown
  readonly entities: Map<string, Map<string, AddedField>>
}

const additionsOf = /* @__PURE__ */ new WeakMap<Layer, Additions>()

function fieldIn(copies: Fields[], name: string): Found | undefined {
  const copy = copies.find((one) => hasField(one, name))
  return copy && { value: copy[name] }
}

/** What an `updateEntity` that is no later than a layer has made of a field. Later ones lie over it. */
function editUnder(store: Store, { write }: Layer, id: string, name: string): Found | undefined {
  const edits = store.chains.get(id)?.edits ?? []
  const last = edits.filter((edit) => edit.write.rank <= write.rank && edit.values.has(name)).pop()
  return last && { value: last.values.get(name) }
}

/** Whether a layer over this one changes a field. It may count from it, as `likes + 1` does. */
function isEditedOver(store: Store, entry: Entry, layer: Layer, id: string, name: string): boolean {
  const layers = layersOf(entry)
  return layers
    .slice(layers.indexOf(layer) + 1)
    .some((upper) => differenceOfLayer(store, entry, upper).changes.get(id)?.has(name))
}

/** Decides what each field of an added copy is to show. `olds` are the entity's copies under it. */
function judge(
  store: Store,
  entry: Entry,
  layer: Layer,
  { id, branch, olds }: { id: string; branch: Fields; olds: Fields[] },
): void {
  const { firstInput, entities } = additionsOf.get(layer)!
  const fields = entities.get(id) ?? new Map<string, AddedField>()
  entities.set(id, fields)

  for (const [name, given] of Object.entries(branch)) {
    const known = fieldsOf(store.entities.get(id))?.get(name)
    const edited = editUnder(store, layer, id, name)
    const agrees = (found?: Found): boolean => !!found && agree(found.value, given, store.idOf)
    let field = fields.get(name)
    if (!field) {
      const first = fieldIn(outlineOf(store, entry, firstInput).copiesOf(id), name)
      const isCopied = [first, edited, known].some(agrees)
      field = {
        given,
        kind: isCopied ? 'copied' : (first ?? edited ?? known) ? 'guess' : 'unknown',
      }
      fields.set(name, field)
    }

    // An earlier write's result knows nothing of this one.
    const isNews = field.kind === 'copied' || (known && known.changedAt > layer.write.id)
    const newest = fieldIn(olds, name) ?? (isNews ? (edited ?? known) : undefined)
    if (field.kind === 'guess' || !agrees({ value: field.given })) field.shown = undefined
    else if (!newest || agree((field.shown ?? { value: given }).value, newest.value, store.idOf))
      continue
    else if (isEditedOver(store, entry, layer, id, name)) holdingOf(store, entry).due.add(id)
    else field.shown = { value: newest.value }
  }
}

/** A layer's output, with the entities that it has added brought up to date. */
export function refineOutput(
  store: Store,
  entry: Entry,
  layer: Layer,
  input: unknown,
  output: unknown,
): unknown {
  if (flatEditOf(layer)) return output
  if (!additionsOf.has(layer)) additionsOf.set(layer, { firstInput: input, entities: new Map() })
  const { additions } = differenceOfRun(store, entry, layer, input, output)
  if (!additions.length) return output
  store.guessing.add(entry)
  for (const addition of additions) judge(store, entry, layer, addition)

  const { entities } = additionsOf.get(layer)!
  const outdated = additions.filter(({ id }) =>
    [...entities.get(id)!.values()].some(({ shown }) => shown),
  )
  if (!outdated.length) return output
  const branches = new Set(outdated.map(({ branch }) => branch))
  const align = aligner(store.idOf, (id, name) => entities.get(id)?.get(name)?.shown)
  return outlineOf(store, entry, output).rewrite(
    [...new Set(outdated.map(({ id }) => id))],
    (branch) => (branches.has(branch) ? align(branch) : []),
  )
}

/** Has the layers that add one of an entry's outdated entities run again. Says if there are any. */
export function wakeAdditions(store: Store, entry: Entry): boolean {
  const layers = layersOf(entry)
  if (!layers.length) store.guessing.delete(entry)
  if (!store.guessing.has(entry)) return false
  const { due } = holdingOf(store, entry)
  const woken = layers.filter((layer) =>
    [...(additionsOf.get(layer)?.entities.keys() ?? [])].some((id) => due.has(id)),
  )
  for (const layer of woken) rerun(store, entry, layer)
  return woken.length > 0
}

/** The copies of an entity in the entries that show a pending `update`'s rows. */
export function guessedCopies(store: Store, id: string): Fields[] {
  return [...store.guessing].flatMap((entry) => outlineOf(store, entry, entry.data).copiesOf(id))
}
