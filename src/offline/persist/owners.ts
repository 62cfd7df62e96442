// Each user has a shelf of their own, so that a sign-out can delete one user's records at once, and
// a tab of one user can never read or spoil those of another.

import type { User } from '../../cache'
import { formatFor, qualify } from '../format'
import { isRecord } from './record'
import { createDatabaseShelf, type Shelf } from './shelf'
import { createPacer, SLICE } from './slices'
import { createTextShelf, type PersistStore } from './text-shelf'

/** The shelf of a user, of the guests, or with `undefined` the one that names nobody. */
export function shelfOf(store: PersistStore | undefined, name: unknown, user: User): Shelf {
  const owner = user ? `user-${encodeURIComponent(user)}` : 'guest'
  const place = user === undefined ? qualify('cache', name) : qualify(`cache-of-${owner}`, name)
  return store === undefined ? createDatabaseShelf(place) : createTextShelf(store, `${place}:`)
}

/** Moves the records that name no user to the shelf of the first who opens them. */
export async function inherit(from: Shelf, to: Shelf, user: string): Promise<void> {
  const pace = createPacer()
  const all = await from.ids()
  for (let start = 0; start < all.length; start += SLICE) {
    const ids = all.slice(start, start + SLICE)
    const [values, own] = await Promise.all([from.read(ids), to.read(ids)])
    const moves = ids.flatMap((id, at) => {
      const value = values[at]
      return isRecord(value, id, undefined) ? { record: value, isNew: own[at] === undefined } : []
    })
    const added = moves.filter(({ isNew }) => isNew)
    await to.write(
      added.map(({ record }) => [record.id, { ...record, format: formatFor(user), user }]),
    )
    await from.write(moves.map(({ record }) => [record.id]))
    await pace()
  }
}
