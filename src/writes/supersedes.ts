// Whether one write makes another needless. In doubt it does not: one more request loses nothing.

import { isEqual } from '../cache/share'
import { headersOf, methodOf, withParams, type HttpRequest } from '../http'
import { isPlainObject, rowId } from '../shared/values'

/** What a write sends, and for whom. */
export interface Content {
  /** The hook that made it, or else its definition's function. Others may mean other things. */
  readonly caller: unknown
  readonly variables: unknown
  /** Absent for an `fn`. */
  request?: HttpRequest | undefined
}

/** Whether `later` is about the same record as `earlier`, and sets every field that it sets. */
export function supersedes(later: Content, earlier: Content): boolean {
  const [newer, older] = [later, earlier].map(({ request, variables }) => ({
    target: request && [methodOf(request), withParams(request), headersOf(request.headers)],
    fields: request ? request.body : variables,
  }))
  return (
    later.caller === earlier.caller &&
    rowId(later.variables) === rowId(earlier.variables) &&
    isEqual(newer!.target, older!.target) &&
    isPlainObject(older!.fields) &&
    hasFieldsOf(newer!.fields, older!.fields)
  )
}

function hasFieldsOf(later: unknown, earlier: unknown, path: unknown[] = []): boolean {
  if (later === earlier || earlier === undefined) return true
  if (later === undefined || path.includes(earlier)) return false
  const within = [...path, earlier]
  // An array is one value, but a server may update the rows that it names and keep the rest.
  if (Array.isArray(earlier)) {
    const rows = new Map((Array.isArray(later) ? later : []).map((row) => [rowId(row), row]))
    return earlier.every(
      (row) => rowId(row) === undefined || hasFieldsOf(rows.get(rowId(row)), row, within),
    )
  }
  // `null` and then `{ a }` clears an object's other fields, which `{ a }` alone would keep.
  if (!isPlainObject(earlier) || !isPlainObject(later))
    return !isPlainObject(earlier) && !isPlainObject(later)
  return (
    rowId(later) === rowId(earlier) &&
    Object.keys(earlier).every((name) => hasFieldsOf(later[name], earlier[name], within))
  )
}
