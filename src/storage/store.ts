import { kindOf } from '../shared/values'
import { fromText, toText, type StorageOptions } from './codec'
import { reuse, sameItems } from './reuse'

/** The name of a Web Storage area on `window`. */
export type Area = 'localStorage' | 'sessionStorage'

/** Stores a value, or what an updater makes of the latest one. `undefined` removes the key. */
export type StorageSetter<T> = (next: T | undefined | ((latest: T) => T | undefined)) => void

/** What storage holds: `null` for nothing, `false` if it is out of reach. */
type Stored = string | null | false

/** What a key holds at one moment. */
export interface Snapshot<T> {
  value?: T
  error?: Error
  persisted: boolean
  text?: Stored
  /** Left out once storage has been asked. */
  ready?: false
  /** What it was made from, so that the same again makes no other. */
  inputs?: unknown[]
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

/** What the hooks on one key have in common. */
interface Slot {
  area: Area
  /** A tab gets no event for its own write, so these are told directly. */
  hooks: Set<() => void>
  /** How often this tab has written the key. */
  writeCount: number
  /** The text that the hooks were last told of. */
  text?: Stored
  /** The latest parse, which hooks with the same options share. */
  parsed?: Snapshot<unknown>
  /** A value that storage did not take. It stands until the key is next written. */
  unsaved?: Snapshot<unknown>
}

/** All that a server can know of a key. */
export const UNREAD: Snapshot<never> = { persisted: true, ready: false }

// Storage belongs to the whole page, and so do these.
const slots = new Map<string, Slot>()
let hookCount = 0

function announce(slot: Slot): void {
  slot.hooks.forEach((notify) => notify())
}

/** The one listener of all hooks: a window searches its listeners to add or remove one. */
function onStorage({ key, storageArea }: StorageEvent): void {
  // `clear()` has no key, and leaves no trace in the text of a key that was never saved.
  const ids = key == null ? slots.keys() : ['localStorage' + key, 'sessionStorage' + key]
  for (const id of ids) {
    const slot = slots.get(id)
    if (!slot) continue
    if (storageArea && storageArea === window[slot.area]) slot.unsaved = undefined
    announce(slot)
  }
}

/** Creates a store that asks storage on every read, and parses only when the text has changed. */
export function createStore<T>(
  area: Area,
  key: string,
  initial: T,
  options: StorageOptions<T>,
): Store<T> {
  const { schema, migrate, serializer, sync = true } = options
  const slot = slots.get(area + key) ?? { area, hooks: new Set(), writeCount: 0 }
  // A server would keep every visitor's keys for ever.
  if (globalThis.window) slots.set(area + key, slot)
  const explain = (cause: unknown): Error => new Error(`${area} "${key}": ${cause}`, { cause })
  let saved: Snapshot<T> = UNREAD
  let shown: Snapshot<T>
  let writesSeen: number | undefined

  const readText = (): Stored => {
    try {
      return window[area].getItem(key)
    } catch {
      // The getter throws when site data is blocked, and React Native has no storage at all.
      return false
    }
  }

  const parse = (text: Stored): Snapshot<T> => {
    const inputs = [text, kindOf(initial), schema, migrate, serializer]
    if (sameItems(inputs, slot.parsed?.inputs)) return slot.parsed as Snapshot<T>
    const next: Snapshot<T> = { persisted: text !== false, text, inputs }
    try {
      // Other hooks store `undefined` as that word, which must not come back as a string.
      if (typeof text === 'string' && text !== 'undefined')
        next.value = fromText(text, initial, options)
      next.value = reuse(saved.value, next.value) as T
    } catch (cause) {
      // A value with a cycle, which a serializer can give, is too deep to compare and stays as it is.
      if (!next.value) next.error = explain(cause)
    }
    return (slot.parsed = next)
  }

  const read = (): Snapshot<T> => {
    if (sync || writesSeen !== slot.writeCount) {
      writesSeen = slot.writeCount
      const text = readText()
      if (saved.text !== text) saved = parse(text)
      shown = slot.unsaved?.text === text ? (slot.unsaved as Snapshot<T>) : saved
    }
    return shown
  }

  const set: StorageSetter<T> = (next) => {
    const { value: latest = initial } = read()
    const value = typeof next === 'function' ? (next as (latest: T) => T)(latest) : next
    let text: string | undefined
    try {
      if (value === undefined) window[area].removeItem(key)
      else {
        text = toText(value, options)
        // Text that would not read back must not replace text that does.
        const { error } = parse(text)
        if (error) throw error.cause
        window[area].setItem(key, text)
      }
      slot.unsaved = undefined
    } catch (cause) {
      // An effect may save on each render, so the same failure must not cause another render.
      const inputs = [readText(), text ?? value]
      if (!sameItems(inputs, slot.unsaved?.inputs)) {
        slot.unsaved = { value, error: explain(cause), persisted: false, text: readText(), inputs }
      }
    }
    slot.writeCount++
    announce(slot)
  }

  const share = (): void => {
    if (slot.text === readText()) return
    slot.text = readText()
    announce(slot)
  }

  const subscribe = (notify: () => void): (() => void) => {
    slot.hooks.add(notify)
    // React Native's window has no events.
    if (!hookCount++) globalThis.window?.addEventListener?.('storage', onStorage)
    // React 19.2 does not look again by itself when it reveals an <Activity>.
    notify()
    return () => {
      slot.hooks.delete(notify)
      if (!slot.hooks.size) slot.parsed = slot.text = undefined
      if (!--hookCount) globalThis.window?.removeEventListener?.('storage', onStorage)
    }
  }

  return { initial, read, set, remove: () => set(undefined), subscribe, share }
}
