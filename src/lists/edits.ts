// A list's pages as they were loaded, beside the same pages as edits have left them.

import type { Entry } from '../cache/model'
import { isPlainObject, type Fields } from '../shared/values'
import type { InfiniteData } from './definition'
import { isSameCursor } from './pages'

/**
 * The pages to take cursors from: the server's. A guessed item has no cursor that the server knows,
 * and a page that an edit has shortened is not the last. An edit that adds or drops pages is obeyed.
 */
export function loadedPagesOf(entry: Entry): InfiniteData | undefined {
  const [base, loaded] = [entry.base, entry.loaded] as (InfiniteData | undefined)[]
  if (!loaded?.pages || !base?.pages) return base
  if (loaded.pages.length === base.pages.length) return loaded
  const pages = base.pages.map((page, at) => {
    const found = loaded.cursors.findIndex((cursor) => isSameCursor(cursor, base.cursors[at]))
    return loaded.pages[found] ?? page
  })
  return { pages, cursors: base.cursors }
}

/** An edited list without the rows that its edits have added and that a new page now brings. */
export function withoutRepeats(
  edited: InfiniteData,
  loaded: InfiniteData,
  newPage: unknown,
): InfiniteData {
  const pages = edited.pages.map((page) => dropRepeats(page, loaded.pages, newPage))
  return { ...edited, pages }
}

/** `loaded` and `brought` are the values at the same place in the loaded pages and the new one. */
function dropRepeats(edited: unknown, loaded: unknown[], brought: unknown): unknown {
  if (loaded.includes(edited)) return edited
  if (Array.isArray(edited) && Array.isArray(brought)) {
    const idOf = (row: unknown): unknown => (row as Fields | undefined)?.id ?? undefined
    const repeated = new Set(brought.map(idOf))
    // An id that the server itself puts on several pages, such as an author's, is no repeat.
    for (const id of [undefined, ...loaded.flat().map(idOf)]) repeated.delete(id)
    const kept = edited.filter((row) => !repeated.has(idOf(row)))
    return kept.length < edited.length ? kept : edited
  }
  if (!isPlainObject(edited) || !isPlainObject(brought)) return edited
  let result = edited
  for (const [name, value] of Object.entries(edited)) {
    const inLoaded = loaded.map((page) => (page as Fields | undefined)?.[name])
    const kept = dropRepeats(value, inLoaded, brought[name])
    if (!Object.is(kept, value)) result = { ...result, [name]: kept }
  }
  return result
}
