// Finds the copies in any version of an entry's data: its base, a reply, or what a layer gave.

import type { Entry, Layer } from '../client'
import { differenceOf, type Difference } from './copies'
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

const lastRuns = new WeakMap<Layer, { input: unknown; output: unknown; difference: Difference }>()

/** What a layer did in its last run. */
export function differenceOfLayer(store: Store, entry: Entry, layer: Layer): Difference {
  const { input, output } = layer
  const last = lastRuns.get(layer)
  if (last && last.input === input && last.output === output) return last.difference
  const difference =
    input === undefined || input === output
      ? { changes: new Map(), newcomers: [] }
      : differenceOf(holdingOf(store, entry).outline, input, output, store.idOf)
  lastRuns.set(layer, { input, output, difference })
  return difference
}
