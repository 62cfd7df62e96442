// The optimistic updates of one entity, in the order of their writes.

import type { Entry, Fields } from '../cache'
import type { Layer, Write } from '../writes'
import { isBranch } from './graph'

/** A function from all the fields of an entity to new values for some. */
export type Updater = (current: Fields) => Fields | undefined

/** New values for some fields, or a function from an entity's fields to those. */
export type EntityChange = Fields | Updater

/** One call of `updateEntity`. */
export interface Edit {
  /** The entity's id. */
  readonly id: string
  readonly write: Write
  readonly change: EntityChange
  readonly isConfirmed: boolean
  /** The entries that have a layer for it. */
  readonly entries: Set<Entry>
  values: Map<string, unknown>
  /** The fields that were known before its write could be applied. Any other may include it. */
  readonly knownBefore: Set<string>
}

/** The `updateEntity` that a layer stands for, if it does. No other capability makes layers. */
export function editOf({ owner }: Layer): Edit | undefined {
  return owner as Edit | undefined
}

/** The same, unless it sets an object or an array, which may hold copies of other entities. */
export function flatEditOf(layer: Layer): Edit | undefined {
  const edit = editOf(layer)
  for (const value of edit?.values.values() ?? []) if (isBranch(value)) return undefined
  return edit
}

/** The edits of one entity, from its oldest pending one on. */
export interface EditChain {
  edits: Edit[]
  /** What the edited fields were before. The newest values may include a pending write already. */
  readonly originals: Map<string, unknown>
  /** The fields of copies that the store has not learnt from, such as a guessed row. */
  readonly seen: Map<string, unknown>
  /** The fields before and after the edits as last worked out, for one more edit to build on. */
  evaluated?: { known: Map<string, unknown>; fields: Map<string, unknown> }
}

/** Drops the ended edits that have no pending edit before them. */
export function shorten({ edits, originals }: EditChain): void {
  while (edits[0]?.write.isClosed) {
    edits.shift()!.values.forEach((value, name) => originals.set(name, value))
  }
  for (const name of originals.keys()) {
    if (!edits.some(({ values }) => values.has(name))) originals.delete(name)
  }
}
