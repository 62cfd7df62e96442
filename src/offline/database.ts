import { openDB, type IDBPDatabase, type IDBPTransaction } from 'idb'
import { ignore } from '../cache'

/** A transaction over all the stores of a database. */
export type Transaction<Mode extends IDBTransactionMode> = IDBPTransaction<unknown, string[], Mode>

/** An IndexedDB database that opens when it is needed, and again if the browser closes it. */
export interface Database {
  /**
   * Makes all its requests at once and commits them. The transaction then ends with no further help
   * from the page, which may hang or leave, and so cannot hold up the writes behind it.
   */
  read<T>(requests: (transaction: Transaction<'readonly'>) => Promise<T>): Promise<T>
  /** Reads, then writes. Resolves once that is committed. */
  update<T>(task: (transaction: Transaction<'readwrite'>) => Promise<T>): Promise<T>
  /** Makes all its requests at once and commits them, so they land even if the page then leaves. */
  write<T>(requests: (transaction: Transaction<'readwrite'>) => Promise<T>[]): Promise<T[]>
  /** As `write`, for requests that empty the database. If the page leaves first, the next visit does. */
  wipe(requests: (transaction: Transaction<'readwrite'>) => Promise<unknown>[]): Promise<void>
  close(): void
}

/** Uses localStorage, if this page may. A Worker has none, and a sandboxed frame's throws. */
function withLocalStorage<T>(action: (storage: Storage) => T): T | undefined {
  try {
    return action(localStorage)
  } catch {
    return undefined
  }
}

/** `stores` are the object stores to create, by name. */
export function createDatabase(
  name: string,
  stores: Record<string, IDBObjectStoreParameters>,
  durability: IDBTransactionDurability,
): Database {
  const names = Object.keys(stores)
  let connection: Promise<IDBPDatabase> | undefined

  function close(): void {
    connection?.then((database) => database.close(), ignore)
    connection = undefined
  }

  async function run<Mode extends IDBTransactionMode, T>(
    mode: Mode,
    task: (transaction: Transaction<Mode>) => Promise<T>,
  ): Promise<T> {
    let transaction
    try {
      connection ??= openDB(name, 1, {
        upgrade: (database) =>
          names.forEach((name) => database.createObjectStore(name, stores[name])),
        // Another tab wants to upgrade or delete the database, and would wait for this one for ever.
        blocking: close,
        terminated: close,
      })
      transaction = (await connection).transaction(names, mode, { durability })
    } catch (error) {
      close()
      throw error
    }
    const attempt = async (): Promise<T> => task(transaction)
    const [result] = await Promise.all([attempt(), transaction.done])
    return result
  }

  const runAtOnce: typeof run = (mode, requests) =>
    run(mode, (transaction) => {
      const result = requests(transaction)
      transaction.commit?.()
      return result
    })

  const write: Database['write'] = (requests) =>
    runAtOnce('readwrite', (transaction) => Promise.all(requests(transaction)))

  // page opens ── sign-out ── page leaves ── (the database would have opened)
  // Unlike a transaction, a note in localStorage is made at once.
  const note = `freshet:wiping:${name}`
  const wipe: Database['wipe'] = async (requests) => {
    withLocalStorage((storage) => storage.setItem(note, '1'))
    await write(requests)
    withLocalStorage((storage) => storage.removeItem(note))
  }
  // Transactions run in order, so no read can overtake this.
  if (withLocalStorage((storage) => storage.getItem(note))) {
    wipe((transaction) => names.map((store) => transaction.objectStore(store).clear())).catch(
      ignore,
    )
  }

  return {
    read: (requests) => runAtOnce('readonly', requests),
    update: (task) => run('readwrite', task),
    write,
    wipe,
    close,
  }
}
