import { createDatabase } from '../database'
import { fieldsOf, FORMAT } from '../format'
import { randomId } from '../page'
import type { Listing, OutboxStore, Tally } from './store'

/** Who signed in last, and when. Format 1 may lack the time. */
interface Claim {
  owner: string
  at: number
}

/** The default store: one IndexedDB database. Each `baseUrl` has its own current owner. */
export function createDatabaseStore(name: string, baseUrl: string): OutboxStore {
  // Strict, because unlike cached data a write cannot be fetched again after a power cut.
  const database = createDatabase(name, { writes: { autoIncrement: true }, state: {} }, 'strict')
  const claimKey = baseUrl ? `current@${baseUrl}` : 'current'
  const tallyKey = (position: number): string => `tally ${position}`

  const beginEpoch = (): Promise<string> =>
    database.update(async (transaction) => {
      const state = transaction.objectStore('state')
      const epoch = ((await state.get('epoch')) as string | undefined) ?? randomId()
      await state.put(epoch, 'epoch')
      return epoch
    })

  async function list(known: ReadonlySet<number>): Promise<Listing> {
    const lastKnown = [...known].reduce((a, b) => Math.max(a, b), 0)
    const [positions, added, claim, epoch] = await database.read((transaction) => {
      const [writes, state] = [transaction.objectStore('writes'), transaction.objectStore('state')]
      return Promise.all([
        writes.getAllKeys() as Promise<number[]>,
        writes.getAll(IDBKeyRange.lowerBound(lastKnown, true)) as Promise<unknown[]>,
        state.get(claimKey) as Promise<unknown>,
        state.get('epoch') as Promise<string | undefined>,
      ])
    })
    const skipped = positions.length - added.length
    // An earlier write has been stored late.
    if (known.size && positions.slice(0, skipped).some((at) => !known.has(at)))
      return list(new Set())
    return {
      current: fieldsOf<Claim>(claim).owner,
      epoch: epoch ?? (await beginEpoch()),
      values: new Map(positions.map((at, index) => [at, added[index - skipped]])),
    }
  }

  return {
    copy: (record) => structuredClone(record),
    put: (position, record, isNew) =>
      database.write((transaction) => [
        transaction.objectStore('writes')[isNew ? 'add' : 'put'](record, position),
      ]),
    get: (position) =>
      database.read(async (transaction) => {
        const [record, tally] = await Promise.all<unknown>([
          transaction.objectStore('writes').get(position),
          transaction.objectStore('state').get(tallyKey(position)),
        ])
        return { record, tally: fieldsOf<Tally>(tally) }
      }),
    putTally: (position, tally) =>
      database.write((transaction) => [
        transaction.objectStore('state').put({ format: FORMAT, ...tally }, tallyKey(position)),
      ]),
    list,
    remove: (position) =>
      database.write((transaction) => [
        transaction.objectStore('writes').delete(position),
        transaction.objectStore('state').delete(tallyKey(position)),
      ]),
    claim(owner, test) {
      const claim = { format: FORMAT, owner, at: Date.now() }
      // In one step where it can be, since the page may be about to leave.
      if (!test) {
        return database
          .write((transaction) => [transaction.objectStore('state').put(claim, claimKey)])
          .then(() => owner)
      }
      return database.update(async (transaction) => {
        const state = transaction.objectStore('state')
        const last = fieldsOf<Claim>(await state.get(claimKey))
        if (!test(last.owner, last.at)) return last.owner!
        await state.put(claim, claimKey)
        return owner
      })
    },
    close: database.close,
  }
}
