import { isPlainObject, type Fields } from '../../cache/values'

/** Names each row (an array's item with an `id`) by its id and by the way to its array. */
function rowsOf(data: unknown, way = '', depth = 0, entered = new Set()): string[] {
  /** Deep enough for the rows within the rows of a paged GraphQL reply. */
  const MAX_DEPTH = 12
  const isList = Array.isArray(data)
  // Rows may refer to each other, so each object is entered once.
  if (depth > MAX_DEPTH || !(isList || isPlainObject(data)) || entered.has(data)) return []
  entered.add(data)
  return Object.entries(data).flatMap(([field, value]) => {
    const id = isList ? (value as Fields | undefined)?.id : undefined
    // The pages of a list count as one array. Other groups may each hold the same row.
    const inner = id != null ? `${way}#${id}` : way === '.pages' ? way : `${way}.${field}`
    return rowsOf(value, inner, depth + 1, entered).concat(id == null ? [] : inner)
  })
}

/** Whether an edit from `before` to `after` has added a second copy of a row of `base`. */
export function repeatsRow(base: unknown, before: unknown, after: unknown): boolean {
  const loaded = new Set(rowsOf(base))
  const countRepeats = (data: unknown): number => {
    const rows = rowsOf(data).filter((row) => loaded.has(row))
    return rows.length - new Set(rows).size
  }
  return countRepeats(after) > countRepeats(before)
}
