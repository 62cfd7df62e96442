// What an entry got through `load()` belongs to its sources.

import type { Entry } from '../cache'
import { hasItem } from './bag'
import type { IdOf } from './copies'
import type { Store } from './store'

function allSourcesOf(entry: Entry): Entry[] {
  const sources = new Set(entry.sources)
  for (const source of sources) source.sources?.forEach((further) => sources.add(further))
  return [...sources]
}

/**
 * Tells the entities that an entry got through `load()`. Its copies of those may be optimistic or
 * reworked, so they are no news, and it reloads anyway when the originals change.
 */
export function borrowedBy(store: Store, entry: Entry): (id: string) => boolean {
  if (!entry.sources?.size) return () => false
  let lenders: Entry[] | undefined
  return (id) => {
    const holders = store.entities.get(id)?.holders
    if (!holders) return false
    lenders ??= allSourcesOf(entry)
    return lenders.some((source) => hasItem(holders, source))
  }
}

/** `idOf` without the entities that an entry got through `load()`. */
export function ownIdOf(store: Store, entry: Entry): IdOf {
  const isBorrowed = borrowedBy(store, entry)
  return (branch) => {
    const id = store.idOf(branch)
    return id === undefined || isBorrowed(id) ? undefined : id
  }
}
