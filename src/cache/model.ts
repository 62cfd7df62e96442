import type { Load, LoadReason } from './load'
import type { LoadOptions } from './settings'

export type { Load, LoadReason }

/** A cache entry, as listeners and match predicates see it. It is live: copy what you keep. */
export interface EntryInfo {
  /** A request's URL as written, with its params in sorted order. */
  readonly url?: string
  /** The key of a `{ key, fn }` query. */
  readonly key?: readonly unknown[]
  /** Every tag that a query has given the entry. */
  readonly tags?: readonly string[]
  /** The data that readers see, optimistic edits included. */
  readonly data: unknown
  /** Why the last load failed. */
  readonly error: Error | undefined
  /** When the data was loaded or set, in milliseconds since 1970. */
  readonly updatedAt: number | undefined
}

/** What happened to an entry, or to the whole cache. */
export type CacheEvent =
  | { type: 'load'; entry: EntryInfo; reason: LoadReason }
  | { type: 'retry'; entry: EntryInfo; error: Error; attempt: number; delay: number }
  | { type: 'error' | 'pause'; entry: EntryInfo; error: Error }
  | {
      type: 'success' | 'set' | 'update' | 'abort' | 'invalidate' | 'remove' | 'evict'
      entry: EntryInfo
    }
  | { type: 'clear' }

/** Where an error given to `onError` came from. */
export interface ErrorContext {
  /** A failed load or write, a function of yours that threw, or stored state that is unusable. */
  kind: 'read' | 'write' | 'callback' | 'storage'
  /** The entry whose load failed. */
  entry?: EntryInfo
}

/** A yes-or-no fact about the device that changes over time: focus, or connectivity. */
export interface StatusSource {
  /** The fact now. */
  get(): boolean
  /** Calls `listener` whenever it may have changed; returns the function that stops that. */
  subscribe(listener: () => void): () => void
}

/** A query, as far as the cache needs to know it. */
export interface Source extends LoadOptions {
  key?: readonly unknown[]
  tags?: readonly string[]
  fn?: unknown
}

/** Someone who needs an entry's data: a mounted hook, a pending `fetch`, or a `load()`. */
export interface Reader {
  query: Source
  options?: LoadOptions
  /** The entry changed. `failure` is set when a load ended with no result. */
  notify(failure?: Error): void
}

/** One cached query. Only transitions.ts changes its data, error and load. */
export interface Entry extends EntryInfo {
  readonly cache: Cache
  readonly id: string
  readonly readers: Set<Reader>
  tags?: readonly string[]
  /** What was loaded or set: `data` without optimistic edits. */
  base: unknown
  data: unknown
  error: Error | undefined
  updatedAt: number | undefined
  /** Stale whatever its age. Only a load that lands ends that. */
  invalid: boolean
  load: Load | undefined
  /** A load that will begin at the end of this tick. */
  queued: LoadReason | undefined
  /** A load failed while offline, and starts over on reconnection. */
  paused: boolean
  /** Loads that have failed in a row. */
  failures: number
  /** The cache's clock at the last change of any kind. */
  revision: number
  /** The cache's clock at the last data or error. */
  version: number
  /** The cache's clock when the last load ended in data or an error; 0 once that is out of date. */
  answeredAt: number
  /** A load was aborted, and the listeners have not heard yet. */
  hasAborted: boolean
  /** The time from which the next poll is counted. */
  settledAt: number
  gcTime: number
  /** The time of the next poll if in use, else of eviction. */
  dueAt: number | undefined
  /** Whether a reader has asked for polling since the entry was last unused. */
  polled?: boolean
  /** Index terms beside those of the id. */
  terms?: Set<string>
  /** The entries that this one's last load read through `load()`. */
  sources?: Set<Entry>
  /** The entries that read this one through `load()`, and whether each is still waiting for it. */
  dependents?: Map<Entry, boolean>
  /** Called when no load is under way any more. Unlike readers, they keep no request alive. */
  onSettled?: (() => void)[]
  /** Applies the pending optimistic edits. Present only while there are some. */
  overlay?: (base: unknown) => unknown
  /** Whether its data was built, through `load()`, on a pending optimistic edit. */
  isGuess?: boolean
  /** The base before and after the latest run of successful edits. */
  merged?: { before: unknown; after: unknown }
  /** The base that came from storage. */
  restored?: unknown
  /** What the server rendered, which a hydrating render must repeat. */
  served?: { data: unknown; updatedAt: number | undefined }
}

/** What a cache is made with. */
export interface CacheConfig extends LoadOptions {
  maxEntries: number
  focusSource: StatusSource
  onlineSource: StatusSource
  /** The other id that names the same URL, if there is one. */
  aliasOf?: (id: string) => string | false
  onError?: (error: Error, context: ErrorContext) => void
}

/** The state of one client. */
export interface Cache {
  readonly config: CacheConfig
  readonly entries: Map<string, Entry>
  /** The evictable entries, least recently used first. */
  readonly unused: Set<Entry>
  /** The entries to review at the end of this tick. */
  readonly unreviewed: Set<Entry>
  readonly listeners: Set<(event: CacheEvent) => void>
  /** Makes one attempt at a reader's query. An optional capability may wrap it. */
  attempt: (entry: Entry, reader: Reader, load: Load) => unknown
  /** Reviews `unreviewed`. A field, because the review calls the code that asks for it. */
  readonly review: () => void
  /** Orders events. It is a counter, since the wall clock can stand still or go back. */
  clock: number
  /** The clock at the last `clear`. */
  clearedAt: number
  /** Whether that `clear` came from another tab, so that nothing is to reload by itself. */
  isClearQuiet?: boolean
  /** The earliest `dueAt`. */
  wakeAt: number
  /** How many providers are mounted. Timer and event listeners exist only while one is. */
  mounts: number
  /** Turns `client.set` off while a callback of a signed-out user's write runs. */
  isSealed?: boolean
  stopTimer?: () => void
  stopListening?: () => void
  /** Entries by term. Built at the first match, so an app that never matches pays nothing. */
  index?: Map<string, Set<Entry>>
  /** Sees, and may replace, data on its way in. `asOf` is the clock when it was asked for. */
  intake?: (entry: Entry, data: unknown, asOf: number) => unknown
}
