import { isPlainObject, kindOf, rowId, type Fields } from '../shared/values'

/**
 * Returns data equal to `next` that reuses every unchanged part of `previous`. Neither is
 * modified. Data with a cycle is returned as it is, since a copy would cut the cycle.
 */
export function share<T>(previous: unknown, next: T): T {
  /** Data below this depth is taken as it comes, which keeps the walk within the call stack. */
  const MAX_DEPTH = 500
  /** Only objects below this depth are remembered, so ordinary data needs no bookkeeping. */
  const WATCH_DEPTH = 8
  if (!previous || typeof previous !== 'object') return next
  /** What each deep object became; `undefined` while the walk is still inside it. */
  let visited: Map<unknown, unknown> | undefined
  let hasCycle = false

  function walk(before: unknown, after: unknown, depth: number): unknown {
    if (before === after || typeof after !== 'object' || hasCycle || depth > MAX_DEPTH) return after
    if (!isPlainArray(after) && !isPlainObject(after)) {
      const areDates = kindOf(after) === 'Date' && kindOf(before) === 'Date'
      return areDates && Number(before) === Number(after) ? before : after
    }
    if (depth < WATCH_DEPTH) return merge(before, after as Fields, depth + 1)

    visited ??= new Map()
    if (!visited.has(after)) {
      visited.set(after, undefined).set(after, merge(before, after as Fields, depth + 1))
    }
    hasCycle ||= !visited.get(after)
    return visited.get(after)
  }

  function merge(before: unknown, after: Fields, depth: number): unknown {
    const isList = Array.isArray(after)
    const isAlike = isList ? isPlainArray(before) : isPlainObject(before)
    const old = (isAlike ? before : []) as Fields
    let isSame = isAlike
    let size = 0
    let copy: Fields | undefined

    // Rows and fields have a loop each: the engine reads either much faster when it never meets both.
    if (isList) {
      let hasSearched = false
      let rowsById: Map<unknown, unknown> | undefined
      for (; size < after.length; size++) {
        const row: unknown = after[size]
        let counterpart = old[size]
        if (isIdentical(row, counterpart)) continue
        const id = rowId(row)
        if (id !== undefined && id !== rowId(counterpart)) {
          // An index of the rows is worth making only from the second search on.
          const rows = old as unknown as unknown[]
          if (hasSearched) rowsById ??= new Map(Array.from(rows, (row) => [rowId(row), row]))
          counterpart = rowsById ? rowsById.get(id) : rows.find((row) => rowId(row) === id)
          hasSearched = true
        }
        const value = isRepeated(counterpart, row) ? counterpart : walk(counterpart, row, depth)
        isSame &&= Object.is(value, old[size])
        if (!Object.is(value, row)) (copy ??= after.slice() as unknown as Fields)[size] = value
      }
    } else {
      for (const name in after) {
        if (!hasField(after, name)) continue
        const field = after[name]
        const existed = hasField(old, name)
        const counterpart = existed ? old[name] : undefined
        const value = typeof field === 'object' ? walk(counterpart, field, depth) : field
        isSame &&= existed && Object.is(value, counterpart)
        // Spreading makes a `__proto__` field an own field, so assigning to it is safe.
        if (!Object.is(value, field)) (copy ??= { ...after })[name] = value
        size++
      }
    }
    if (isSame && (isList ? old : Object.keys(old)).length === size) return old
    return copy ? Object.setPrototypeOf(copy, Object.getPrototypeOf(after)) : after
  }

  try {
    const shared = walk(previous, next, 0) as T
    return hasCycle ? next : shared
  } catch {
    return next // Comparing runs the data's getters, and those can throw.
  }
}

/** Whether two values are equal in all that `share` looks into. */
export function isEqual(one: unknown, other: unknown): boolean {
  return Object.is(share(one, other), one)
}

/** `Object.is`, but for NaN. Engines are much quicker at `===`. */
function isIdentical(one: unknown, other: unknown): boolean {
  return one === other && (one !== 0 || Object.is(one, other))
}

/** A quick test for a row that has come again as it was, as nearly all do. A no proves nothing. */
function isRepeated(before: unknown, after: unknown, depth = 4): boolean {
  if (isIdentical(before, after)) return true
  // Reading the constructor costs a fraction of what asking for the prototype does.
  const kind = (after as object | undefined)?.constructor
  if (!depth || kind !== (before as object | undefined)?.constructor) return false
  if (kind === Array) {
    const [olds, items] = [before, after] as [unknown[], unknown[]]
    let at = 0
    while (at < items.length && isRepeated(olds[at], items[at], depth - 1)) at++
    return at === items.length && at === olds.length
  }
  if (kind !== Object) return false
  const names = Object.keys(before as Fields)
  let count = 0
  for (const name in after as Fields) {
    if (name !== names[count++]) return false
    const old = (before as Fields)[name]
    const field = (after as Fields)[name]
    if (!isIdentical(old, field) && !isRepeated(old, field, depth - 1)) return false
  }
  return count === names.length
}

/** Whether a value is an array and no subclass's instance. `Array.prototype` is itself an array. */
function isPlainArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && Array.isArray(Object.getPrototypeOf(value))
}

function hasField(object: object, name: string): boolean {
  return Object.prototype.hasOwnProperty.call(object, name)
}
