import { openDB, type IDBPDatabase, type IDBPTransaction } from 'idb'
import { ignore } from '../client'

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
  close(): void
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

  return {
    read: (requests) => runAtOnce('readonly', requests),
    update: (task) => run('readwrite', task),
    write: (requests) =>
      runAtOnce('readwrite', (transaction) => Promise.all(requests(transaction))),
    close,
  }
}
