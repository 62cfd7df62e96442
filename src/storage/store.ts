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
interface Audience {
  area: Area
  hooks: Set<() => void>
  text?: string | null
}

/** A key that holds nothing, which is also all that a server can know of one. */
export const EMPTY: Snapshot<never> = { persisted: true, text: null }

// Storage belongs to the whole page, and so do these. Rendering writes to neither.
/** Each key's audience. A tab gets no event for its own write. */
const audiences = new Map<string, Audience>()
/** Values that storage did not take. Each stands until its key is next written. */
const unsaved = new Map<string, Snapshot<unknown>>()

function idOf(area: Area, key: string): string {
  return `${area} "${key}"`
}

function announce(id: string): void {
  audiences.get(id)?.hooks.forEach((notify) => notify())
}

/** The one listener of all hooks: a window searches its listeners to add or remove one. */
function onStorage({ key, storageArea }: StorageEvent): void {
  // `clear()` has no key, and leaves no trace in the text of a key that was never saved.
  const ids =
    key == null ? [...audiences.keys()] : [idOf('localStorage', key), idOf('sessionStorage', key)]
  for (const id of ids) {
    const area = audiences.get(id)?.area
    if (area && storageArea && storageArea === window[area]) unsaved.delete(id)
    announce(id)
  }
}

/** Creates a store that asks storage on every read, and parses only when the text has changed. */
export function createStore<T>(
  area: Area,
  key: string,
  initial: T,
  options: StorageOptions<T>,
): Store<T> {
  const id = idOf(area, key)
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
    announce(id)
  }

  const share = (): void => {
    const audience = audiences.get(id)
    if (!audience || audience.text === readText()) return
    audience.text = readText()
    announce(id)
  }

  const subscribe = (notify: () => void): (() => void) => {
    const audience = audiences.get(id) ?? { area, hooks: new Set() }
    audience.hooks.add(notify)
    audiences.set(id, audience)
    // React Native's window has no events. A listener that is there already is not added again.
    globalThis.window?.addEventListener?.('storage', onStorage)
    // React 19.2 does not look again by itself when it reveals an <Activity>.
    notify()
    return () => {
      audience.hooks.delete(notify)
      if (!audience.hooks.size) audiences.delete(id)
      if (!audiences.size) globalThis.window?.removeEventListener?.('storage', onStorage)
    }
  }

  return { initial, read, set, remove: () => set(undefined), subscribe, share }
}
