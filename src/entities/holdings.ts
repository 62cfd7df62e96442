// Finds the copies in any version of an entry's data: its base, a reply, or what a layer gave.

import type { Entry } from '../cache'
import type { Layer } from '../writes'
import { flatEditOf } from './chain'
import { differenceOf, type Difference } from './difference'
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
  difference: Difference
}

const lastRuns = /* @__PURE__ */ new WeakMap<Layer, Run>()

function withOnly(changes: Difference['changes']): Difference {
  return { changes, newcomers: [], additions: [] }
}

/** What one run of a layer did. */
export function differenceOfRun(
  store: Store,
  entry: Entry,
  layer: Layer,
  input: unknown,
  output: unknown,
): Difference {
  const last = lastRuns.get(layer)
  if (last && last.input === input && last.output === output) return last.difference
  const difference =
    input === output
      ? withOnly(new Map())
      : differenceOf(holdingOf(store, entry).outline, input, output, store.idOf)
  lastRuns.set(layer, { input, output, difference })
  return difference
}

/** What a layer did in its last run. */
export function differenceOfLayer(store: Store, entry: Entry, layer: Layer): Difference {
  const edit = flatEditOf(layer)
  if (edit) return withOnly(new Map([[edit.id, edit.values]]))
  const { input, output } = layer
  if (input !== undefined) return differenceOfRun(store, entry, layer, input, output)
  return lastRuns.get(layer)?.difference ?? withOnly(new Map())
}

/** Has a layer run again when its entry is next shown, though the data under it is the same. */
export function rerun(store: Store, entry: Entry, layer: Layer): void {
  // Until then, what it did last is still asked for.
  differenceOfLayer(store, entry, layer)
  layer.input = undefined
}
