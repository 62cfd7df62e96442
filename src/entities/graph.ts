// Walks and edits of plain data. None recurses, so cycles and any depth are fine.

import { isPlainObject, type Fields } from '../client'

/** Whether a value is a plain object or an array. Anything else is a leaf. */
export function isBranch(value: unknown): value is Fields {
  return Array.isArray(value) || isPlainObject(value)
}

/** The objects and arrays of `data`, outermost first, each once. It looks into no `isLeaf`. */
export function branchesOf(data: unknown, isLeaf?: (branch: Fields) => boolean): Set<Fields> {
  const branches = new Set<Fields>(isBranch(data) ? [data] : [])
  for (const branch of branches) {
    if (isLeaf?.(branch)) continue
    for (const child of Object.values(branch)) if (isBranch(child)) branches.add(child)
  }
  return branches
}

/** A shallow copy with some fields changed. A field named `__proto__` stays a field. */
export function withFields(branch: Fields, changes: Iterable<[string, unknown]> = []): Fields {
  const copy = (
    Array.isArray(branch)
      ? branch.slice()
      : Object.setPrototypeOf({ ...branch }, Object.getPrototypeOf(branch))
  ) as Fields
  for (const [name, value] of changes) {
    Object.defineProperty(copy, name, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    })
  }
  return copy
}

/**
 * `data` with the field changes that `changesOf` gives for each branch. Only changed branches and
 * those that lead to one are copied, and a cycle stays a cycle. It looks into no `isLeaf`.
 */
export function rewrite(
  data: unknown,
  changesOf: (branch: Fields) => [string, unknown][],
  isLeaf?: (branch: Fields) => boolean,
): unknown {
  if (!isBranch(data)) return data
  const parents = new Map<Fields, Fields[]>([[data, []]])
  const copies = new Map<unknown, Fields>()
  for (const branch of parents.keys()) {
    if (isLeaf?.(branch)) continue
    const changes = changesOf(branch)
    if (changes.length) copies.set(branch, withFields(branch, changes))
    for (const child of Object.values(copies.get(branch) ?? branch)) {
      if (!isBranch(child)) continue
      if (parents.has(child)) parents.get(child)!.push(branch)
      else parents.set(child, [branch])
    }
  }

  for (const branch of copies.keys()) {
    for (const parent of parents.get(branch as Fields)!) {
      if (!copies.has(parent)) copies.set(parent, withFields(parent))
    }
  }
  for (const copy of copies.values()) {
    for (const name of Object.keys(copy)) {
      if (copies.has(copy[name])) copy[name] = copies.get(copy[name])
    }
  }
  return copies.get(data) ?? data
}
