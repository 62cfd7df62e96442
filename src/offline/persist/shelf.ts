import { createDatabase } from '../database'
import type { CacheRecord } from './record'

const STORE = 'entries'

/** Where records are kept, by entry id. */
export interface Shelf<Kept = CacheRecord> {
  ids(): Promise<string[]>
  /** `undefined` for an id with no record. Rejects if any of them cannot be read. */
  read(ids: string[]): Promise<unknown[]>
  /** An id with no record is deleted. */
  write(changes: [id: string, record?: Kept][]): Promise<unknown>
  wipe(): Promise<unknown>
  /** Throws if a record can be cloned, but still does not fit this shelf. */
  check?(record: Kept): void
  close?(): void
}

/** The default shelf: one IndexedDB database with one record for each entry. */
export function createDatabaseShelf(name: string): Shelf {
  const database = createDatabase(name, { [STORE]: {} }, 'relaxed')
  return {
    ids: () =>
      database.read(
        (transaction) => transaction.objectStore(STORE).getAllKeys() as Promise<string[]>,
      ),
    read: (ids) =>
      database.read((transaction) =>
        Promise.all(ids.map((id) => transaction.objectStore(STORE).get(id))),
      ),
    write: (changes) =>
      database.write<unknown>((transaction) =>
        changes.map(async ([id, record]) =>
          record
            ? transaction.objectStore(STORE).put(record, id)
            : transaction.objectStore(STORE).delete(id),
        ),
      ),
    wipe: () => database.wipe((transaction) => [transaction.objectStore(STORE).clear()]),
    close: database.close,
  }
}
