import { isPlainObject, kindOf, type Fields } from './values'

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
    const names = Array.isArray(after) ? undefined : Object.keys(after)
    const size = (names ?? after).length as number
    const isAlike = names ? isPlainObject(before) : isPlainArray(before)
    const old = (isAlike ? before : []) as Fields
    let isSame = isAlike && (names ? Object.keys(old) : old).length === size
    let copy: Fields | undefined
    let rowsById: Map<unknown, unknown> | undefined

    for (let position = 0; position < size; position++) {
      const name = names ? names[position]! : position
      const field = after[name]
      const existed = !names || Object.prototype.hasOwnProperty.call(old, name)
      let counterpart = existed ? old[name] : undefined
      const id = names ? undefined : idOf(field)
      if (id !== undefined && id !== idOf(counterpart)) {
        rowsById ??= new Map((old as unknown as unknown[]).flatMap((row) => [[idOf(row), row]]))
        counterpart = rowsById.get(id)
      }
      const value = walk(counterpart, field, depth)
      isSame &&= existed && Object.is(value, old[name])
      if (Object.is(value, field)) continue
      // Spreading makes a `__proto__` field an own field, so assigning to it is safe.
      copy ??= names ? { ...after } : ((after as unknown as unknown[]).slice() as unknown as Fields)
      copy[name] = value
    }
    return isSame ? old : copy ? Object.setPrototypeOf(copy, Object.getPrototypeOf(after)) : after
  }

  try {
    const shared = walk(previous, next, 0) as T
    return hasCycle ? next : shared
  } catch {
    return next // Comparing runs the data's getters, and those can throw.
  }
}

/** Whether a value is an array and no subclass's instance. `Array.prototype` is itself an array. */
function isPlainArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && Array.isArray(Object.getPrototypeOf(value))
}

function idOf(row: unknown): unknown {
  return (row as Fields | undefined)?.id
}
