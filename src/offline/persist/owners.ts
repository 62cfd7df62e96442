// Each user of each API has a shelf of their own, so that a sign-out can delete one user's records at
// once, and no client can read or spoil those of another.

import type { User } from '../../cache'
import { FORMAT, qualify } from '../format'
import type { CacheRecord } from './record'
import { createDatabaseShelf, type Shelf } from './shelf'
import { createPacer, SLICE } from './slices'
import { createTextShelf, type PersistStore } from './text-shelf'

/** The shelf of a user, of the guests, or with `undefined` that of an app with no accounts. */
export function shelfOf(
  store: PersistStore | undefined,
  name: unknown,
  baseUrl: string,
  user: User,
): Shelf {
  const owner = user ? `user-${encodeURIComponent(user)}` : 'guest'
  const purpose = user === undefined ? 'cache' : `cache-of-${owner}`
  const open = (place: string): Shelf =>
    store === undefined ? createDatabaseShelf(place) : createTextShelf(store, `${place}:`)
  const plain = open(qualify(purpose, name))
  if (!baseUrl) return plain

  const shelf = open(qualify(`${purpose}@${encodeURIComponent(baseUrl)}`, name))
  let hasMoved = false
  return {
    ...shelf,
    async ids() {
      const [plainIds, ownIds] = await Promise.all([plain.ids(), shelf.ids()])
      await moveOldRecords(plainIds, plain, shelf)
      hasMoved = true
      return plainIds.length ? shelf.ids() : ownIds
    },
    wipe: () => Promise.all([shelf.wipe(), hasMoved || plain.wipe()]),
    close: () => [shelf, plain].forEach((each) => each.close?.()),
  }
}

/** Formats 1 and 2 name no `baseUrl`, so their records go to the first client that opens them. */
async function moveOldRecords(all: string[], from: Shelf, to: Shelf): Promise<void> {
  const pace = createPacer()
  for (let start = 0; start < all.length; start += SLICE) {
    const ids = all.slice(start, start + SLICE)
    const [values, own] = await Promise.all([from.read(ids), to.read(ids)])
    const old = ids.flatMap((id, at) => {
      const record = values[at] as CacheRecord
      return record?.format < FORMAT ? { id, record, isNew: own[at] === undefined } : []
    })
    await to.write(old.filter(({ isNew }) => isNew).map(({ id, record }) => [id, record]))
    await from.write(old.map(({ id }) => [id]))
    await pace()
  }
}
