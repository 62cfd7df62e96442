// A copy is one object that stands for an entity. Each query keeps copies of its own shape.

import { share, type Fields } from '../client'
import { branchesOf, isBranch, rewrite } from './graph'

/** The id of the entity that a branch is a copy of, if any. */
export type IdOf = (branch: Fields) => string | undefined

/** Field values by name, for each entity by id. */
export type Changes = Map<string, Map<string, unknown>>

/** The copies among `branches`, by entity. */
export function groupCopies(branches: Iterable<Fields>, idOf: IdOf): Map<string, Fields[]> {
  const copies = new Map<string, Fields[]>()
  for (const branch of branches) {
    const id = idOf(branch)
    if (id === undefined) continue
    if (copies.has(id)) copies.get(id)!.push(branch)
    else copies.set(id, [branch])
  }
  return copies
}

/** The copies anywhere in `data`, by entity. */
export function copiesIn(data: unknown, idOf: IdOf): Map<string, Fields[]> {
  return groupCopies(branchesOf(data), idOf)
}

/** Whether an object has a field of its own. */
function hasField(object: object, name: string): boolean {
  return Object.prototype.hasOwnProperty.call(object, name)
}

/**
 * What a field that holds `current` becomes on learning of `next`; `current` itself if they agree.
 * Entities that both hold keep their copy from `current`, and so the shape that its query asked for.
 * `onNewcomer` hears of each other entity, with a copy whose place it takes or shares.
 */
function adopt(
  current: unknown,
  next: unknown,
  idOf: IdOf,
  onNewcomer?: (copy: Fields, neighbour: Fields) => void,
): unknown {
  if (current === next || !isBranch(next)) return share(current, next)
  const isCopy = (branch: Fields): boolean => idOf(branch) !== undefined
  const own = groupCopies(branchesOf(current, isCopy), idOf)
  const neighbour = own.values().next().value?.[0]
  let hasNewcomers = false

  const toOwn = (value: unknown): unknown => {
    const id = isBranch(value) ? idOf(value) : undefined
    if (id === undefined) return value
    const copies = own.get(id)
    if (copies) return copies.length > 1 ? copies.shift() : copies[0]
    hasNewcomers = true
    if (neighbour) onNewcomer?.(value as Fields, neighbour)
    return value
  }
  const swaps = (branch: Fields): [string, unknown][] =>
    Object.entries(branch).flatMap(([name, value]): [string, unknown][] => {
      const kept = toOwn(value)
      return Object.is(kept, value) ? [] : [[name, kept]]
    })

  const adopted = isCopy(next) ? toOwn(next) : rewrite(next, swaps, isCopy)
  return hasNewcomers ? adopted : share(current, adopted)
}

/** Whether two values of a field agree. Entities inside them are compared by id alone. */
export function agree(one: unknown, other: unknown, idOf: IdOf): boolean {
  return Object.is(adopt(one, other, idOf), one)
}

/** `data` with each field of each copy set to what `lookUp` finds for it, if anything. */
export function align(
  data: unknown,
  idOf: IdOf,
  lookUp: (id: string, name: string) => { value: unknown } | undefined,
): unknown {
  const neighbours = new Map<Fields, Fields>()
  const onNewcomer = (copy: Fields, neighbour: Fields): unknown => neighbours.set(copy, neighbour)

  return rewrite(data, (copy) => {
    const changes: [string, unknown][] = []
    const id = idOf(copy)
    if (id === undefined) return changes
    for (const [name, current] of Object.entries(copy)) {
      const found = lookUp(id, name)
      const value = found ? adopt(current, found.value, idOf, onNewcomer) : current
      if (!Object.is(value, current)) changes.push([name, value])
    }
    // A new author that came as a bare `{ id }` gets the name that the old author had here.
    for (const name of Object.keys(neighbours.get(copy) ?? {})) {
      const found = hasField(copy, name) ? undefined : lookUp(id, name)
      if (found && !isBranch(found.value)) changes.push([name, found.value])
    }
    return changes
  })
}

/** The fields that differ from `before` in `after`. With `withAdded`, all of a new entity's do. */
export function changesBetween(
  before: unknown,
  after: unknown,
  idOf: IdOf,
  withAdded?: boolean,
): Changes {
  const changes: Changes = new Map()
  if (before === after) return changes
  const oldBranches = branchesOf(before)
  const oldCopies = groupCopies(oldBranches, idOf)
  const isOld = (branch: Fields): boolean => oldBranches.has(branch)
  const added = [...branchesOf(after, isOld)].filter((branch) => !isOld(branch))

  for (const [id, copies] of groupCopies(added, idOf)) {
    const olds = oldCopies.get(id) ?? []
    if (!olds.length && !withAdded) continue
    const changed = copies
      .flatMap((copy) => Object.entries(copy))
      .filter(
        ([name, value]) =>
          !olds.some((old) => hasField(old, name) && agree(old[name], value, idOf)),
      )
    if (changed.length) changes.set(id, new Map(changed))
  }
  return changes
}
