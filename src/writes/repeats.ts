// A row is an array's item with an id. Every pending edit is tested again whenever the data under
// it changes, so only the rows that an edit has added are named and counted.

import { lazyWeakMap } from '../shared/lazy-weak-map'
import { isPlainObject, rowId, type Fields } from '../shared/values'

/** Deep enough for the rows within the rows of a paged GraphQL reply, and an end to any cycle. */
const MAX_DEPTH = 12
/** How much depth a row uses up. Rows may refer to each other, which multiplies the ways. */
const ROW_DEPTH = 4

function sharedStart(one: unknown[], other: unknown[], limit: number): number {
  let count = 0
  while (count < limit && one[count] === other[count]) count++
  return count
}

/** The ids of the rows that an edit has put in a new place, and of the rows that hold those. */
interface Placed {
  readonly added: unknown[]
  readonly around: unknown[]
}

function placedIds(
  before: unknown,
  after: unknown,
  ids: Placed = { added: [], around: [] },
  depth = 0,
): Placed {
  if (before === after || depth > MAX_DEPTH) return ids
  if (Array.isArray(after)) {
    const old: unknown[] = Array.isArray(before) ? before : []
    // Counted from the end too, or one new row at the top would move them all.
    let end = after.length
    let oldEnd = old.length
    while (end && oldEnd && after[end - 1] === old[oldEnd - 1]) {
      end--
      oldEnd--
    }
    for (let at = sharedStart(old, after, Math.min(end, oldEnd)); at < end; at++) {
      const replaced = at < oldEnd ? old[at] : undefined
      if (after[at] === replaced) continue
      const id = rowId(after[at])
      const isInPlace = id === rowId(replaced)
      const { length } = ids.added
      placedIds(isInPlace && replaced, after[at], ids, depth + (id === undefined ? 1 : ROW_DEPTH))
      if (id === undefined || (isInPlace && ids.added.length === length)) continue
      // A route's '7' and a reply's 7 are one row.
      const twin = typeof id === 'string' ? +id : `${id}`
      ids[isInPlace ? 'around' : 'added'].push(id, Number.isNaN(twin) ? id : twin)
    }
  } else if (isPlainObject(after)) {
    for (const field in after) {
      placedIds((before as Fields | undefined)?.[field], after[field], ids, depth + 1)
    }
  }
  return ids
}

/** The ids that are new from one base to the next. All the edits of an entry ask for the same. */
const addedSince = /* @__PURE__ */ lazyWeakMap((before: object) =>
  lazyWeakMap((after: object) => new Set(placedIds(before, after).added)),
)

/** Names each row that has one of `ids` by its id and by the way to its array. */
function rowsOf(
  ids: Set<unknown>,
  data: unknown,
  rows: string[] = [],
  way = '',
  depth = 0,
): string[] {
  if (depth > MAX_DEPTH) return rows
  if (Array.isArray(data)) {
    for (let at = 0; at < data.length; at++) {
      const id = rowId(data[at])
      if (id === undefined) {
        // The pages of a list count as one array. Other groups may each hold the same row.
        rowsOf(ids, data[at], rows, way === '.pages' ? way : `${way}.${at}`, depth + 1)
      } else if (ids.has(id)) {
        rows.push(`${way}#${id}`)
        rowsOf(ids, data[at], rows, `${way}#${id}`, depth + ROW_DEPTH)
      }
    }
  } else if (isPlainObject(data)) {
    for (const field in data) {
      rowsOf(ids, data[field], rows, way === '.pages' ? way : `${way}.${field}`, depth + 1)
    }
  }
  return rows
}

function countRepeats(ids: Set<unknown>, loaded: Set<string>, data: unknown): number {
  const rows = rowsOf(ids, data).filter((row) => loaded.has(row))
  return rows.length - new Set(rows).size
}

/** The ids of the rows that an edit has added or moved. */
export function addedIds(before: unknown, after: unknown): unknown[] {
  return placedIds(before, after).added
}

/** Whether an edit from `before` to `after` has added a second copy of a row of `base`. */
export type RepeatTest = (base: unknown, before: unknown, after: unknown) => boolean

/** A test for each run of one edit, which is taken to add the rows that it added before. */
export function createRepeatTest(): RepeatTest {
  let added: unknown[] = []
  /** The last base, if it had none of those rows. */
  let cleared: object | undefined
  return (base, before, after) => {
    if (typeof base !== 'object' || !base) return false
    const gained = cleared && addedSince(cleared)(base)
    cleared = base
    if (gained && !added.some((id) => gained.has(id))) return false

    const placed = placedIds(before, after)
    added = placed.added
    const ids = new Set([...added, ...placed.around])
    const loaded = new Set(ids.size ? rowsOf(ids, base) : [])
    const isLoaded = [...loaded].some((row) => added.some((id) => row.endsWith(`#${id}`)))
    if (isLoaded || !added.length) cleared = undefined
    return isLoaded && countRepeats(ids, loaded, after) > countRepeats(ids, loaded, before)
  }
}
