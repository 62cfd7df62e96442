import { decode } from '../shared/tagged'

/** The version that is written. Raise it with any change that an earlier release would misread. */
export const VERSION = 3

/** What names an entry in a state. */
export interface EntryName {
  id: string
  key?: readonly unknown[]
  tags?: readonly string[]
  terms?: string[]
}

/** One entry's data, as the server had it. */
export interface DehydratedEntry extends EntryName {
  data: unknown
  /** By the server's clock. */
  updatedAt: number
  invalid?: boolean
  /** The ids of the entries that it read through `load()`. */
  sources?: string[]
}

/** A first load that was still under way. `result` gives `null` if it fails, and never rejects. */
export interface PendingEntry extends EntryName {
  result: PromiseLike<DehydratedEntry | null>
}

/** A client's data on its way from a server to a browser. Pass it on whole: its fields may change. */
export interface DehydratedState {
  /** The version of this format. */
  version: number
  /** Whose data it is, if the server's client has a `user`. */
  user?: string | null
  /** When the state was made, by the server's clock. */
  createdAt: number
  entries: DehydratedEntry[]
  pending?: PendingEntry[]
  /** The ids of the entries whose first load failed. */
  failed?: string[]
  /** Whether the data arrived during the render, so that only a hook that waits has shown it. */
  streamed?: boolean
  /** Whether keys and data are in the form that `toScriptJson` writes. */
  tagged?: boolean
}

function isListOf(value: unknown, isItem: (item: never) => boolean): boolean {
  return value === undefined || (Array.isArray(value) && (value as never[]).every(isItem))
}

function isText(value: unknown): boolean {
  return typeof value === 'string'
}

function isName(value: EntryName | null): boolean {
  if (!value?.id || !isText(value.id)) return false
  return (
    isListOf(value.key, () => true) && isListOf(value.tags, isText) && isListOf(value.terms, isText)
  )
}

/** Whether a value is a well-formed entry. */
export function isEntry(value: DehydratedEntry | null): value is DehydratedEntry {
  return (
    isName(value) &&
    value!.data !== undefined &&
    Number.isFinite(value!.updatedAt) &&
    isListOf(value!.sources, isText)
  )
}

/** A state that is safe to use, from an object or from JSON text. Throws if any part is unreadable. */
export function readState(input: unknown): DehydratedState {
  const state = Object(typeof input === 'string' ? JSON.parse(input) : input) as DehydratedState
  const { version, user, createdAt, entries, pending, failed, tagged } = state
  if (typeof version === 'number' && version > VERSION) {
    throw new TypeError(`it has version ${version}, and this release reads up to ${VERSION}`)
  }
  const isWellFormed =
    [1, 2, VERSION].includes(version) &&
    (user == null || isText(user)) &&
    Number.isFinite(createdAt) &&
    entries &&
    isListOf(entries, isEntry) &&
    isListOf(pending, isName) &&
    isListOf(failed, isText)
  if (!isWellFormed) throw new TypeError('it is not what dehydrate() returns')

  const untag = (entry: DehydratedEntry): DehydratedEntry => ({
    ...entry,
    key: decode(entry.key) as unknown[] | undefined,
    data: decode(entry.data),
  })
  return {
    ...state,
    entries: tagged ? entries.map(untag) : entries,
    // A promise that went through JSON is an empty object, and the browser loads that entry itself.
    pending: pending?.filter(({ result }) => typeof result?.then === 'function'),
  }
}
