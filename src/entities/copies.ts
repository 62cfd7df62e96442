// A copy is one object that stands for an entity. Each query keeps copies of its own shape.

import { share, type Fields } from '../cache'
import { branchesOf, hasField, isBranch, rewrite, type FieldChanges } from './graph'

/** The id of the entity that a branch is a copy of, if any. */
export type IdOf = (branch: Fields) => string | undefined

/** One object that stands for an entity. */
export interface Copy {
  readonly id: string
  readonly branch: Fields
}

/** The copies among `branches`, by entity. */
function groupCopies(branches: Iterable<Fields>, idOf: IdOf): Map<string, Fields[]> {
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

/** Whether two branches have the same field names, and `isAlike` holds for the values of each. */
function matchFields(
  one: Fields,
  other: Fields,
  isAlike: (value: unknown, otherValue: unknown, idOf: IdOf) => boolean,
  idOf: IdOf,
): boolean {
  // This runs for each row of a reply, and unlike `Object.keys` these loops allocate nothing.
  let surplus = 0
  for (const name in one) {
    if (!hasField(one, name)) continue
    if (!hasField(other, name) || !isAlike(one[name], other[name], idOf)) return false
    surplus++
  }
  for (const name in other) if (hasField(other, name)) surplus--
  return surplus === 0
}

/** A quick test for the usual ways in which two values agree. A no proves nothing. */
function isPlainlyAlike(one: unknown, other: unknown, idOf: IdOf, depth = 3): boolean {
  if (one === other) return true
  if (!depth || !isBranch(one) || !isBranch(other)) return false
  const id = idOf(one)
  if (id !== idOf(other)) return false
  if (id !== undefined) return true
  const lengthOf = (branch: Fields): number => (Array.isArray(branch) ? branch.length : -1)
  return (
    lengthOf(one) === lengthOf(other) &&
    matchFields(one, other, (value, next) => isPlainlyAlike(value, next, idOf, depth - 1), idOf)
  )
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
  if (isPlainlyAlike(current, next, idOf)) return current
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
  const swaps = (branch: Fields): FieldChanges =>
    Object.entries(branch).flatMap(([name, value]): FieldChanges => {
      const kept = toOwn(value)
      return Object.is(kept, value) ? [] : [[name, kept]]
    })

  const adopted = isCopy(next) ? toOwn(next) : rewrite(next, swaps, { isLeaf: isCopy })
  return hasNewcomers ? adopted : share(current, adopted)
}

/** Whether two values of a field agree. Entities inside them are compared by id alone. */
export function agree(one: unknown, other: unknown, idOf: IdOf): boolean {
  return Object.is(one, other) || Object.is(adopt(one, other, idOf), one)
}

/** Whether two copies have the same fields, and agree in each. */
export function agreeInAll(one: Fields, other: Fields, idOf: IdOf): boolean {
  return one === other || matchFields(one, other, agree, idOf)
}

/** The value that a field of an entity is to have, if there is one. */
export type LookUp = (id: string, name: string) => { value: unknown } | undefined

/** For one rewrite: the changes that set each field of a copy to what `lookUp` finds for it. */
export function aligner(idOf: IdOf, lookUp: LookUp): (branch: Fields) => FieldChanges {
  let neighbours: Map<Fields, Fields> | undefined
  const onNewcomer = (copy: Fields, neighbour: Fields): unknown =>
    (neighbours ??= new Map()).set(copy, neighbour)

  return (copy) => {
    const changes: FieldChanges = []
    const id = idOf(copy)
    if (id === undefined) return changes
    for (const name of Object.keys(copy)) {
      const found = lookUp(id, name)
      if (!found) continue
      const value = adopt(copy[name], found.value, idOf, onNewcomer)
      if (!Object.is(value, copy[name])) changes.push([name, value])
    }
    // A new author that came as a bare `{ id }` gets the name that the old author had here.
    const neighbour = neighbours?.get(copy)
    for (const name of neighbour ? Object.keys(neighbour) : []) {
      const found = hasField(copy, name) ? undefined : lookUp(id, name)
      if (found && !isBranch(found.value)) changes.push([name, found.value])
    }
    return changes
  }
}
