// The best guess at a reply with the edits that were made while it was on its way. It only has to
// look right, since a refetch follows.

import { isPlainObject, rowId, type Fields } from '../shared/values'
import { share } from './share'

/** The values at one place in the data, one for each page: before the edits, after, and in the reply. */
type Place<T = unknown> = [before: T[], edited: T[], reply: T[]]

/** Deeper data is taken whole, which ends any cycle. */
const MAX_DEPTH = 32

/** `reply` with the changes from `before` to `edited`. Where both changed a value, the edit wins. */
export function merge(before: unknown, edited: unknown, reply: unknown): unknown {
  const versions = [before, share(before, edited), reply]
  const pages = versions.map((data) => Object(data).cursors && Object(data).pages) as Place
  if (!pages.every(Array.isArray)) return mergeValue(versions, 0)
  // The edit has added or dropped pages, so the reply's are no longer the ones that the list holds.
  if (pages[0].length !== pages[1].length) return edited
  return { ...(reply as object), pages: mergePlace(pages, 0) }
}

function mergeValue(versions: unknown[], depth: number): unknown {
  return mergePlace(versions.map((value) => [value]) as Place, depth)[0]
}

/** All pages are merged together, since a row may be on another page in the reply. */
function mergePlace(place: Place, depth: number): unknown[] {
  const [before, edited, reply] = place
  const isEdited = (_: unknown, page: number): boolean => !Object.is(before[page], edited[page])
  if (!edited.some(isEdited)) return reply
  const values = depth < MAX_DEPTH ? [...edited, ...reply] : [undefined]
  if (values.every(isPlainObject)) return mergeFields(place as Place<Fields>, depth + 1)
  const areArrays = values.every(Array.isArray)
  if (areArrays && areRows(edited) && areRows(reply))
    return mergeRows(place as Place<unknown[]>, depth + 1)
  // An array that an updater has made out of nothing holds only a part of the data.
  return reply.map((value, page) =>
    isEdited(value, page) && !(areArrays && !before[page]) ? edited[page] : value,
  )
}

function mergeFields(place: Place<Fields | undefined>, depth: number): Fields[] {
  const [, edited, reply] = place
  const pages = reply.map((): [string, unknown][] => [])
  for (const name of new Set([...reply, ...edited].flatMap((fields) => Object.keys(fields!)))) {
    const inner = place.map((values) => values.map((fields) => fields?.[name])) as Place
    mergePlace(inner, depth).forEach((value, page) => {
      if (value !== undefined) pages[page]!.push([name, value])
    })
  }
  return pages.map((fields) => Object.fromEntries(fields))
}

/** Whether each item has an id, which no other in its array has. */
function areRows(pages: unknown[]): boolean {
  return (pages as unknown[][]).every((rows) => {
    const ids = new Set(rows.map(rowId))
    return ids.size === rows.length && !ids.has(undefined)
  })
}

function mergeRows(place: Place<unknown[]>, depth: number): unknown[][] {
  const [before, edited, reply] = place.map(
    (pages) => new Map(pages.flat().map((row) => [rowId(row), row])),
  ) as [Map<unknown, unknown>, Map<unknown, unknown>, Map<unknown, unknown>]
  const isOld = (id: unknown): boolean => before.has(id) && edited.has(id) && reply.has(id)
  const [oldOrder, newOrder] = [before, edited].map((rows) => [...rows.keys()].filter(isOld))
  const sorted = newOrder!.some((id, at) => id !== oldOrder![at]) ? newOrder!.values() : undefined

  return place[2].map((page, at) => {
    const rows = page
      .map(rowId)
      .filter((id) => edited.has(id) || !before.has(id))
      .map((id) => (isOld(id) && sorted ? (sorted.next().value ?? id) : id))
      .map((id) =>
        edited.has(id)
          ? mergeValue([before.get(id), edited.get(id), reply.get(id)], depth)
          : reply.get(id),
      )
    const own = place[1][at] ?? []
    const lastOld = own.map((row) => before.has(rowId(row))).lastIndexOf(true)
    own.forEach((row, index) => {
      const isAdded = !before.has(rowId(row)) && !reply.has(rowId(row))
      if (isAdded) rows.splice(index < lastOld ? index : rows.length, 0, row)
    })
    return rows
  })
}
