// A list's pages as they were loaded, beside the same pages as edits have left them.

import type { Entry } from '../cache/model'
import { isEqual } from '../cache/share'
import { isPlainObject, rowId, type Fields } from '../shared/values'
import type { InfiniteData } from './definition'

/**
 * The pages to take cursors from: the server's. A guessed item has no cursor that the server knows,
 * and a page that an edit has shortened is not the last. An edit that adds or drops pages is obeyed.
 */
export function loadedPagesOf(entry: Entry): InfiniteData | undefined {
  const [base, loaded] = [entry.base, entry.origin.loaded] as (InfiniteData | undefined)[]
  if (!loaded?.pages || !base?.pages) return base
  if (loaded.pages.length === base.pages.length) return loaded
  // The pages that stay keep their order, so each search goes on from the last find.
  let from = 0
  const pages = base.pages.map((page, at) => {
    for (let found = from; found < loaded.pages.length; found++) {
      if (isEqual(loaded.cursors[found], base.cursors[at])) return loaded.pages[(from = found)]
    }
    return page
  })
  return { pages, cursors: base.cursors }
}

/** An edited list without the rows that its edits have added and that a new page now brings. */
export function withoutRepeats(
  edited: InfiniteData,
  loaded: InfiniteData,
  newPage: unknown,
): InfiniteData {
  return { ...edited, pages: dropRepeats(edited.pages, loaded.pages, newPage) }
}

/** The arguments are the values at one place: in each edited page, each loaded one, and the new one. */
function dropRepeats(edited: unknown[], loaded: unknown[], brought: unknown): unknown[] {
  if (edited.every((value, at) => Object.is(value, loaded[at]))) return edited
  if (Array.isArray(brought)) {
    const repeated = new Set(brought.map(rowId))
    // An id that the server itself puts on several pages, such as an author's, is no repeat.
    for (const id of [undefined, ...loaded.flat().map(rowId)]) repeated.delete(id)
    const isNew = (row: unknown): boolean => !repeated.has(rowId(row))
    return edited.map((rows) =>
      !Array.isArray(rows) || rows.every(isNew) ? rows : rows.filter(isNew),
    )
  }
  return Object.entries(isPlainObject(brought) ? brought : {}).reduce((pages, [name, value]) => {
    const pick = (page: unknown): unknown => (page as Fields | undefined)?.[name]
    return dropRepeats(pages.map(pick), loaded.map(pick), value).map((kept, at) =>
      Object.is(kept, pick(pages[at])) ? pages[at] : { ...(pages[at] as Fields), [name]: kept },
    )
  }, edited)
}
