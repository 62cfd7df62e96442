import { decode, encode } from '../../shared/tagged'
import { isNewer } from '../format'
import type { CacheRecord } from './record'
import type { Shelf } from './shelf'

/**
 * A store of text: `localStorage`, `sessionStorage`, or anything shaped like AsyncStorage.
 *
 * @example
 * persist(client, { store: sessionStorage })
 */
export type PersistStore = {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>
  setItem(key: string, text: string): unknown
  removeItem(key: string): unknown
} & (
  | { getAllKeys(): readonly string[] | PromiseLike<readonly string[]> }
  | { readonly length: number; key(index: number): string | null }
)

/** A record as text. Throws for binary data and cycles. */
export function toText(record: unknown): string {
  // A field that a record does without needs no tag, and a record with no tag is quicker to read.
  const fields = Object.entries(record as object).filter(([, value]) => value !== undefined)
  try {
    return JSON.stringify(encode(Object.fromEntries(fields)))
  } catch (cause) {
    throw new TypeError(`${(cause as Error).message}, which a text store cannot keep`, { cause })
  }
}

/** The record that `toText` was given. */
export function fromText(text: string): unknown {
  const parsed: unknown = JSON.parse(text)
  // A newer format may have tags of its own, and must not pass for corrupt.
  return text.includes('"$":') && !isNewer(parsed) ? decode(parsed) : parsed
}

/** Keeps records in `store`, under keys that start with `prefix`. Its other keys are not touched. */
export function createTextShelf<Kept = CacheRecord>(
  store: PersistStore,
  prefix: string,
): Shelf<Kept> {
  const methods = Object(store) as Record<string, unknown>
  const has = (name: string): boolean => typeof methods[name] === 'function'
  if (!['getItem', 'setItem', 'removeItem'].every(has) || !['getAllKeys', 'key'].some(has)) {
    throw new TypeError(
      'store needs getItem, setItem, removeItem, and getAllKeys or key and length',
    )
  }

  async function ids(): Promise<string[]> {
    const keys =
      'getAllKeys' in store
        ? await store.getAllKeys()
        : Array.from({ length: store.length }, (_, index) => store.key(index) ?? '')
    return keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length))
  }

  async function readOne(id: string): Promise<unknown> {
    const text = await store.getItem(prefix + id)
    if (text == null) return undefined
    try {
      return fromText(text)
    } catch {
      // The store works, so this is a corrupt record: anything but a record says that.
      return text
    }
  }

  const write: Shelf<Kept>['write'] = async (changes) => {
    // Every call is awaited, so that a slow one cannot land after a wipe that follows a failure.
    const results = await Promise.allSettled(
      changes.map(async ([id, record]) =>
        record ? store.setItem(prefix + id, toText(record)) : store.removeItem(prefix + id),
      ),
    )
    for (const result of results) if (result.status === 'rejected') throw result.reason
  }

  return {
    ids,
    read: (ids) => Promise.all(ids.map(readOne)),
    write,
    wipe: async () => write((await ids()).map((id) => [id])),
    check: toText,
  }
}
