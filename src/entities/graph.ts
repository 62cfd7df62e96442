// Walks and edits of plain data. None recurses, so cycles and any depth are fine.

import { isPlainObject, type Fields } from '../cache'

/** New values for some fields of a branch. */
export type FieldChanges = [name: string, value: unknown][]

/** Whether a value is a plain object or an array. Anything else is a leaf. */
export function isBranch(value: unknown): value is Fields {
  return typeof value === 'object' && (Array.isArray(value) || isPlainObject(value))
}

/** Whether a value is a branch that may be or hold a copy. An array of leaves, such as tags, cannot. */
export function mayHoldCopy(value: unknown): value is Fields {
  return Array.isArray(value) ? value.some(isBranch) : isBranch(value)
}

/** Whether an object has a field of its own. */
export function hasField(object: object, name: string): boolean {
  return Object.prototype.hasOwnProperty.call(object, name)
}

/** An array's items, or an object's values. */
export function childrenOf(branch: Fields): readonly unknown[] {
  return Array.isArray(branch) ? branch : Object.values(branch)
}

/** The objects and arrays of `data`, outermost first, each once. It looks into no `isLeaf`. */
export function branchesOf(data: unknown, isLeaf?: (branch: Fields) => boolean): Set<Fields> {
  const branches = new Set<Fields>(isBranch(data) ? [data] : [])
  for (const branch of branches) {
    if (isLeaf?.(branch)) continue
    for (const child of childrenOf(branch)) if (isBranch(child)) branches.add(child)
  }
  return branches
}

/** A shallow copy with some fields changed. A field named `__proto__` stays a field. */
export function withFields(branch: Fields, changes: FieldChanges = []): Fields {
  const copy = (Array.isArray(branch) ? branch.slice() : { ...branch }) as Fields
  const prototype = Object.getPrototypeOf(branch) as object | null
  if (prototype !== Object.getPrototypeOf(copy)) Object.setPrototypeOf(copy, prototype)
  for (const [name, value] of changes) {
    if (hasField(copy, name)) copy[name] = value
    else Object.defineProperty(copy, name, { ...ORDINARY_FIELD, value })
  }
  return copy
}

const ORDINARY_FIELD = { writable: true, enumerable: true, configurable: true }

/** The part of some data that a rewrite looks at. By default that is all of it. */
export interface Scope {
  /** The branches that it does not look into. */
  isLeaf?: (branch: Fields) => boolean
  /** The branches that may change, in place of all. What a change brings in is looked at too. */
  starts?: Iterable<Fields>
  /** With `starts`: the branches that hold a branch, or `undefined` if it is not in the data. */
  parentsOf?: (branch: Fields) => Fields[] | undefined
}

/**
 * `data` with the field changes that `changesOf` gives for each branch. Only changed branches and
 * those that lead to one are copied, and a cycle stays a cycle.
 */
export function rewrite(
  data: unknown,
  changesOf: (branch: Fields) => FieldChanges,
  { isLeaf, starts, parentsOf }: Scope = {},
): unknown {
  if (!isBranch(data)) return data
  /** The branches to look at, each with the parents through which the walk came to it. */
  const visits = new Map<Fields, Fields[]>()
  for (const start of starts ?? [data]) visits.set(start, [])
  const copies = new Map<Fields, Fields>()

  for (const branch of visits.keys()) {
    if (isLeaf?.(branch)) continue
    const changes = changesOf(branch)
    if (changes.length) copies.set(branch, withFields(branch, changes))
    const children = parentsOf?.(branch)
      ? changes.map(([, value]) => value)
      : childrenOf(copies.get(branch) ?? branch)
    for (const child of children) {
      if (!isBranch(child)) continue
      if (visits.has(child)) visits.get(child)!.push(branch)
      else visits.set(child, [branch])
    }
  }

  const copyOnce = (parent: Fields): unknown =>
    copies.has(parent) || copies.set(parent, withFields(parent))
  for (const branch of copies.keys()) {
    visits.get(branch)?.forEach(copyOnce)
    parentsOf?.(branch)?.forEach(copyOnce)
  }
  for (const copy of copies.values()) pointToCopies(copy, copies)
  return copies.get(data) ?? data
}

/** Up to this many searches of an array are quicker than looking up each of its items. */
const FEW = 16

/** Replaces each child of `parent` that has been copied by its copy. */
export function pointToCopies(parent: Fields, copies: Map<unknown, Fields>): void {
  if (!Array.isArray(parent)) {
    for (const name in parent) {
      const copy = typeof parent[name] === 'object' && copies.get(parent[name])
      if (copy && hasField(parent, name)) parent[name] = copy
    }
  } else if (copies.size > FEW) {
    for (let at = 0; at < parent.length; at++) {
      const copy = copies.get(parent[at])
      if (copy) parent[at] = copy
    }
  } else {
    for (const [item, copy] of copies) {
      for (let at = parent.indexOf(item); at >= 0; at = parent.indexOf(item, at)) parent[at] = copy
    }
  }
}
