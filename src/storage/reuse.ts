// Structural sharing for parsed values. The cache's own is built for speed, and would add a third
// to the size of the storage hooks.

import { mapParts, tagOf } from '../shared/tagged'
import { rowId } from '../shared/values'

/** Whether two lists hold the very same items. */
export function sameItems(a: unknown[], b: unknown[] | undefined): boolean {
  return a.length === b?.length && a.every((item, at) => Object.is(item, b[at]))
}

/** Data equal to `next` that reuses the unchanged parts of `old`. Rows pair by `id`, or by place. */
export function reuse(old: unknown, next: unknown): unknown {
  const tag = tagOf(old)
  if (tag) return reuse(tag, tagOf(next)) === tag ? old : next
  const kind = next?.constructor
  if (kind !== old?.constructor || (kind !== Object && kind !== Array)) return next

  const before = Object.entries(old as object)
  const olds = new Map(before.map(([name, part]) => [rowId(part) ?? name, part]))
  const copy = mapParts(next as object, (part, name) =>
    reuse(olds.get(rowId(part) ?? `${name}`), part),
  )
  return sameItems(before.flat(), Object.entries(copy).flat()) ? old : copy
}
