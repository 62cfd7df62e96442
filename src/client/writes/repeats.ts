import { isPlainObject, type Fields } from '../../cache/values'

/** Deep enough for the rows within the rows of a paged GraphQL reply, and an end to any cycle. */
const MAX_DEPTH = 12
/** How much depth a row uses up. Rows may refer to each other, which multiplies the ways. */
const ROW_DEPTH = 4

/** Names each row (an array's item with an `id`) by its id and by the way to its array. */
function rowsOf(data: unknown, way = '', depth = 0): string[] {
  const isList = Array.isArray(data)
  if (depth > MAX_DEPTH || !(isList || isPlainObject(data))) return []
  return Object.entries(data).flatMap(([field, value]) => {
    const id = isList ? (value as Fields | undefined)?.id : undefined
    if (id != null) return [`${way}#${id}`, ...rowsOf(value, `${way}#${id}`, depth + ROW_DEPTH)]
    // The pages of a list count as one array. Other groups may each hold the same row.
    return rowsOf(value, way === '.pages' ? way : `${way}.${field}`, depth + 1)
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
