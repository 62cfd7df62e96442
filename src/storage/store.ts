import { decode, encode, type StorageOptions } from './codec'

/** The name of a Web Storage area on `window`. */
export type Area = 'localStorage' | 'sessionStorage'

/** Stores a value, or what an updater makes of the latest one. `undefined` removes the key. */
export type StorageSetter<T> = (next: T | undefined | ((latest: T) => T | undefined)) => void

/** What a key holds at one moment. */
interface Snapshot<T> {
  value?: T
  error?: Error
  persisted: boolean
  /** What storage held at that moment: `null` for nothing, `undefined` if it was out of reach. */
  text: string | null | undefined
}

/** One hook's view of one key. A snapshot with no `value` stands for `initial`. */
export interface Store<T> {
  initial: T
  read: () => Snapshot<T>
  set: StorageSetter<T>
  remove: () => void
  subscribe: (notify: () => void) => () => void
  /** Tells the key's other hooks of a write that went around them, such as `clear()` in this tab. */
  share: () => void
}

/** A key's mounted hooks, and the text that they last shared. */
type Audience = Set<() => void> & { text?: string | null }

/** A key that holds nothing, which is also all that a server can know of one. */
export const EMPTY: Snapshot<never> = { persisted: true, text: null }

// Storage belongs to the whole page, and so do these. Rendering writes to neither.
/** Each key's audience. A tab gets no event for its own write. */
const audiences = new Map<string, Audience>()
/** Values that storage did not take. Each stands until its key is next written. */
const unsaved = new Map<string, Snapshot<unknown>>()

/** Creates a store that asks storage on every read, and parses only when the text has changed. */
export function createStore<T>(
  area: Area,
  key: string,
  initial: T,
  options: StorageOptions<T>,
): Store<T> {
  const id = `${area} "${key}"`
  const explain = (cause: unknown): Error => new Error(`${id}: ${cause}`, { cause })
  let saved: Snapshot<T> = EMPTY

  const readText = (): string | null | undefined => {
    try {
      return window[area].getItem(key)
    } catch {
      // The getter throws when site data is blocked, and React Native has no storage at all.
      return undefined
    }
  }

  const read = (): Snapshot<T> => {
    const text = readText()
    const held = unsaved.get(id)
    if (held && held.text === text) return held as Snapshot<T>
    if (saved.text !== text) {
      saved = { persisted: text !== undefined, text }
      try {
        // Other hooks store `undefined` as that word, which must not come back as a string.
        if (text != null && text !== 'undefined') saved.value = decode(text, initial, options)
      } catch (cause) {
        saved.error = explain(cause)
      }
    }
    return saved
  }

  const set: StorageSetter<T> = (next) => {
    const { value: latest = initial } = read()
    const value = typeof next === 'function' ? (next as (latest: T) => T)(latest) : next
    try {
      if (value === undefined) window[area].removeItem(key)
      else {
        const text = encode(value, options)
        // Text that would not read back must not replace text that does.
        decode(text, initial, options)
        window[area].setItem(key, text)
      }
      unsaved.delete(id)
    } catch (cause) {
      unsaved.set(id, { value, error: explain(cause), persisted: false, text: readText() })
    }
    announce()
  }

  const announce = (): void => audiences.get(id)?.forEach((notify) => notify())

  const share = (): void => {
    const audience = audiences.get(id)
    if (!audience || audience.text === readText()) return
    audience.text = readText()
    announce()
  }

  const subscribe = (notify: () => void): (() => void) => {
    const onStorage = (event: StorageEvent): void => {
      // `clear()` has no key, and leaves no trace in the text of a key that was never saved.
      if ((event.key ?? key) !== key) return
      if (event.storageArea && event.storageArea === window[area]) unsaved.delete(id)
      notify()
    }
    const audience = audiences.get(id) ?? new Set()
    audiences.set(id, audience.add(notify))
    // React Native's window has no events.
    globalThis.window?.addEventListener?.('storage', onStorage)
    // React 19.2 does not look again by itself when it reveals an <Activity>.
    notify()
    return () => {
      audience.delete(notify)
      if (!audience.size) audiences.delete(id)
      globalThis.window?.removeEventListener?.('storage', onStorage)
    }
  }

  return { initial, read, set, remove: () => set(undefined), subscribe, share }
}
