import { createDatabase, type Transaction } from '../database'
import { fieldsOf, FORMAT } from '../format'
import { isRecord, type Address, type WriteRecord } from './record'

/** What the outbox holds. */
export interface Listing {
  /** The owner who signed in last, in any tab. */
  current: string | undefined
  /** Every position, in the order of storing. The value of a known one may be left out. */
  values: Map<number, unknown>
}

/** Who signed in last, and when by the wall clock. Format 1 may lack the time. */
interface Claim {
  owner: string
  at: number
}

/** Whether the current owner, who signed in `at` that time, may be replaced. */
type ClaimTest = (current?: string, at?: number) => boolean

/** The outbox in IndexedDB, which every tab shares. */
export interface OutboxStore {
  /** Resolves with the record's position once it is on disk. */
  add(record: WriteRecord): Promise<number>
  get(position: number): Promise<unknown>
  list(known: ReadonlySet<number>): Promise<Listing>
  remove(position: number): Promise<unknown>
  /** Makes `owner` the current one. */
  claim(owner: string): Promise<unknown>
  /** As `claim`, but not if another tab claims it while this one waits for the store to open. */
  claimAtStart(owner: string): Promise<unknown>
  /** As `claim`, but only if the current owner passes `test`. Resolves with whoever then is. */
  claimIf(test: ClaimTest, owner: string): Promise<string>
  /** Gives the writes with these keys another address, and so a new position at the end. */
  readdress(keys: string[], address: Address): Promise<void>
  close(): void
}

/** The store of the outbox with this name. Each `baseUrl` has its own current owner. */
export function createOutboxStore(name: string, baseUrl: string): OutboxStore {
  // Strict, because unlike cached data a write cannot be fetched again after a power cut.
  const database = createDatabase(name, { writes: { autoIncrement: true }, state: {} }, 'strict')

  const claimKey = baseUrl ? `current@${baseUrl}` : 'current'

  const readClaim = async (
    transaction: Transaction<'readonly' | 'readwrite'>,
  ): Promise<Partial<Claim>> =>
    fieldsOf<Claim>(await transaction.objectStore('state').get(claimKey))

  const putClaim = (transaction: Transaction<'readwrite'>, claim: Claim): Promise<unknown> =>
    transaction.objectStore('state').put({ format: FORMAT, ...claim }, claimKey)

  function claimIf(test: ClaimTest, owner: string): Promise<string> {
    const own = { owner, at: Date.now() }
    return database.update(async (transaction) => {
      const last = await readClaim(transaction)
      if (!test(last.owner, last.at)) return last.owner!
      await putClaim(transaction, own)
      return owner
    })
  }

  async function list(known: ReadonlySet<number>): Promise<Listing> {
    const lastKnown = [...known].reduce((a, b) => Math.max(a, b), 0)
    const [positions, added, { owner: current }] = await database.read((transaction) => {
      const writes = transaction.objectStore('writes')
      return Promise.all([
        writes.getAllKeys() as Promise<number[]>,
        writes.getAll(IDBKeyRange.lowerBound(lastKnown, true)) as Promise<unknown[]>,
        readClaim(transaction),
      ])
    })
    const skipped = positions.length - added.length
    // Positions only rise, unless the database was deleted and made again.
    if (known.size && positions.slice(0, skipped).some((at) => !known.has(at)))
      return list(new Set())
    return { current, values: new Map(positions.map((at, index) => [at, added[index - skipped]])) }
  }

  return {
    async add(record) {
      const [position] = await database.write((transaction) => [
        transaction.objectStore('writes').add(record),
      ])
      return position as number
    },
    get: (position) =>
      database.read((transaction) => transaction.objectStore('writes').get(position)),
    list,
    remove: (position) =>
      database.write((transaction) => [transaction.objectStore('writes').delete(position)]),
    claim(owner) {
      const own = { owner, at: Date.now() }
      return database.write((transaction) => [putClaim(transaction, own)])
    },
    claimAtStart(owner) {
      const since = Date.now()
      // A claim from the future was made before the clock was put back.
      return claimIf((_, at = 0) => at <= since || at > Date.now(), owner)
    },
    claimIf,
    readdress: (keys, address) =>
      database.update(async (transaction) => {
        const writes = transaction.objectStore('writes')
        const [positions, values] = await Promise.all([writes.getAllKeys(), writes.getAll()])
        const wanted = new Set(keys)
        // Under a new position, since each tab reads a position only once.
        await Promise.all(
          values.flatMap((value, at) =>
            isRecord(value) && wanted.has(value.key)
              ? [
                  writes.delete(positions[at]!),
                  writes.add({ ...value, format: FORMAT, ...address }),
                ]
              : [],
          ),
        )
      }),
    close: database.close,
  }
}
