// Finds the copies in any version of an entry's data: its base, a reply, or what a layer gave.

import type { Entry } from '../cache'
import type { Fields } from '../shared/values'
import { writesOf, type Layer } from '../writes'
import { flatEditOf } from './chain'
import { differenceOf, type Changes } from './difference'
import { Outline } from './outline'
import type { Holding, Store } from './store'

/** What the store knows of an entry, made if need be. */
export function holdingOf({ holdings, idOf }: Store, entry: Entry): Holding {
  let holding = holdings.get(entry)
  if (!holding) {
    holding = { base: undefined, outline: new Outline(idOf), due: new Set() }
    holdings.set(entry, holding)
  }
  return holding
}

/** The entry's one index, moved to a version of its data. It stays there only until the next call. */
export function outlineOf(store: Store, entry: Entry, data: unknown): Outline {
  return holdingOf(store, entry).outline.moveTo(data)
}

interface Run {
  input: unknown
  output: unknown
  changes: Changes
}

const lastRuns = /* @__PURE__ */ new WeakMap<Layer, Run>()

/** What a layer changed in its last run. */
export function changesOfLayer(store: Store, entry: Entry, layer: Layer): Changes {
  const edit = flatEditOf(layer)
  if (edit) return new Map([[edit.id, edit.values]])
  const { input, output, isHidden } = layer
  const last = lastRuns.get(layer)
  if (isHidden) return new Map()
  if (input === undefined || (last?.input === input && last.output === output))
    return last?.changes ?? new Map()
  const { changes, replaced } = differenceOf(
    holdingOf(store, entry).outline,
    input,
    output,
    store.idOf,
  )
  // An added row brings the same old copy at every run, which is no news of its entity.
  for (const id of changes.keys()) if (!replaced.has(id)) changes.delete(id)
  lastRuns.set(layer, { input, output, changes })
  return changes
}

/** The copies of an entity in each entry that a pending write has edited. Some may be in no base yet. */
export function optimisticCopies(store: Store, id: string): [Entry, Fields[]][] {
  const entries = new Set(writesOf(store.cache).pending.flatMap(({ edited }) => [...edited]))
  return Array.from(entries, (entry) => [entry, outlineOf(store, entry, entry.data).copiesOf(id)])
}

/** Has a layer run again when its entry is next shown, though the data under it is the same. */
export function rerun(store: Store, entry: Entry, layer: Layer): void {
  // Until then, what it did last is still asked for.
  changesOfLayer(store, entry, layer)
  layer.input = undefined
}
