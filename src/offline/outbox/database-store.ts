import { isPageHiding } from '../../writes'
import { createDatabase } from '../database'
import { fieldsOf, FORMAT } from '../format'
import { randomId } from '../page'
import type { Shelf } from '../persist/shelf'
import { createTextShelf } from '../persist/text-shelf'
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

  const putRecord = (position: number, record: unknown, isNew?: boolean): Promise<unknown> =>
    database.write((transaction) => [
      transaction.objectStore('writes')[isNew ? 'add' : 'put'](record, position),
    ])

  // page is left ── a debounce ends ── put ── page ends ── (the transaction would have begun)
  // Chromium drops a transaction that still waits for another then. A copy in localStorage is made
  // at once. There is none in a Worker, in a sandboxed frame, or of a File.
  async function withSpares(task: (spares: Shelf<object>) => Promise<unknown>): Promise<void> {
    try {
      await task(createTextShelf(localStorage, `${name}:spare:`))
    } catch {
      // The database is still the store.
    }
  }

  const dropSpare = (position: number): Promise<void> =>
    withSpares((spares) => spares.write([[`${position}`]]))

  /** Stores what a page that ended could not. */
  async function recover(spares: Shelf<object>): Promise<void> {
    const ids = await spares.ids()
    const moves = (await spares.read(ids)).map(async (record, index) => {
      const position = Number(ids[index])
      try {
        if (record) await putRecord(position, record, true)
      } catch (error) {
        // Its own transaction has got through after all.
        if (Object(error).name !== 'ConstraintError') throw error
      }
      await dropSpare(position)
    })
    await Promise.all(moves)
  }

  async function list(known: ReadonlySet<number>): Promise<Listing> {
    await withSpares(recover)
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
    put(position, record, isNew) {
      const putting = putRecord(position, record, isNew)
      const mayEndSoon = isPageHiding() || globalThis.document?.visibilityState === 'hidden'
      // A spare of a form inside other data would not come back as a form.
      if (!isNew || record.forms || !mayEndSoon) return putting
      void withSpares((spares) => spares.write([[`${position}`, record]]))
      return putting.finally(() => dropSpare(position))
    },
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
    remove(position) {
      void dropSpare(position)
      return database.write((transaction) => [
        transaction.objectStore('writes').delete(position),
        transaction.objectStore('state').delete(tallyKey(position)),
      ])
    },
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
