// What an edit has done to the entities in some data.

import type { Fields } from '../cache'
import { agree, type Copy, type IdOf } from './copies'
import { hasField } from './graph'
import type { Outline } from './outline'

/** Field values by name, for each entity by id. */
export type Changes = Map<string, Map<string, unknown>>

/** How one version of some data differs from the one before. */
export interface Difference {
  /** The fields in which a new copy agrees with no old copy of its entity. */
  changes: Changes
  /** The copies of entities that the old version lacks. */
  newcomers: Copy[]
  /** The entities of which a copy has gone, as one does when it is edited. */
  replaced: Set<string>
}

/** How `after` differs from `before`. It leaves `outline` at `after`. */
export function differenceOf(
  outline: Outline,
  before: unknown,
  after: unknown,
  idOf: IdOf,
): Difference {
  const { added, removed } = outline.moveTo(before).diffTo(after)
  const isAdded = new Set(added.map(({ branch }) => branch))
  const olds = new Map<string, Fields[]>()
  for (const { id } of added) {
    if (olds.has(id)) continue
    const kept = outline.copiesOf(id).filter((copy) => !isAdded.has(copy))
    olds.set(id, kept)
  }
  for (const { id, branch } of removed) olds.get(id)?.push(branch)

  const changes: Changes = new Map()
  const newcomers: Copy[] = []
  for (const copy of added) {
    const { id, branch } = copy
    const oldCopies = olds.get(id)!
    if (!oldCopies.length) {
      newcomers.push(copy)
      continue
    }
    for (const [name, value] of Object.entries(branch)) {
      const changed = changes.get(id)
      // An author on every row has as many old copies as new ones, and they all changed alike.
      const isChange =
        (changed?.has(name) && agree(changed.get(name), value, idOf)) ||
        !oldCopies.some((old) => hasField(old, name) && agree(old[name], value, idOf))
      if (isChange) changes.set(id, (changed ?? new Map<string, unknown>()).set(name, value))
    }
  }
  return { changes, newcomers, replaced: new Set(removed.map(({ id }) => id)) }
}
