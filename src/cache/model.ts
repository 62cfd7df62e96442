import type { Arrival, Origin } from './admit'
import type { Fingerprint, Load, LoadReason, Sequel } from './load'
import type { Link } from './ring'
import type { Actor, Session } from './session'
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
  /** The data that subscribers see, optimistic edits included. */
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
export interface Subscriber {
  query: Source
  options?: LoadOptions
  /** Whether it has asked for a load itself, so that `enabled: false` does not apply. */
  isAsking?: boolean
  /** The entry changed. `failure` is set when a load ended with no result. */
  notify(failure?: Error): void
  /** Called at the entry's review, before a queued load begins. */
  onReview?(): void
}

/** One cached query, as the code of this folder sees it. */
export interface EntryState extends EntryInfo, Link {
  readonly cache: Cache
  readonly id: string
  readonly subscribers: Set<Subscriber>
  tags?: readonly string[]
  /** What was last loaded or set as a whole: `base` without the edits that it has had since. */
  loaded: unknown
  /** Where that came from. */
  origin: Origin | undefined
  /** The fingerprint of a reply, for as long as `base` is that reply and nothing else. */
  fingerprint?: Fingerprint
  /** `data` without pending optimistic updates. */
  base: unknown
  data: unknown
  error: Error | undefined
  updatedAt: number | undefined
  /** Stale whatever its age. Only a successful load ends that. */
  invalid: boolean
  load: Load | undefined
  /** A load that will begin at the end of this tick. */
  queued: LoadReason | undefined
  /** Why that load follows another, if it does. */
  sequel: Sequel | undefined
  /** How many loads in a row have got no reply while offline. Above 0, the entry is paused. */
  pauses: number
  /** Loads that have failed in a row. */
  failures: number
  /** Attempts that have failed since the last success, retries included. */
  failedAttempts: number
  /** Until this time a mount leaves a failing entry alone. */
  restUntil: number
  /** A hook has thrown since its last load on mount, so the next mount may be a boundary's reset. */
  mayBeReset?: boolean
  /** The cache's clock at the last change of any kind. */
  revision: number
  /** The cache's clock at the last data or error. */
  version: number
  /** The cache's clock when the last load ended in data or an error; 0 once that is out of date. */
  answeredAt: number
  /** The cache's clock when that load began. */
  askedAt: number
  /** A load was aborted, and the listeners have not heard yet. */
  hasAborted: boolean
  /** The time from which the next poll is counted. */
  settledAt: number
  gcTime: number
  /** The time of the next poll if in use, else of eviction. */
  dueAt: number | undefined
  /** The cache's clock when it last lost all that it knew. */
  wipedAt?: number
  /** It was emptied with `reload: false`, and no load has begun since. */
  isDormant?: boolean
  /** Whether a subscriber has asked for polling since the entry was last unused. */
  polled?: boolean
  /** Index terms beside those of the id. */
  terms?: Set<string>
  /** The entries that this one's last load read through `load()`. */
  sources?: Set<Entry>
  /** The `sources` of the data that it holds now. */
  builtOn?: Set<Entry>
  /** The entries that read this one through `load()`, and whether each is still waiting for it. */
  dependents?: Map<Entry, boolean>
  /** Called at each change until they return true. Unlike subscribers, they keep no request alive. */
  waiters?: (() => boolean)[]
  /** The pending optimistic updates. Present only while there are some. */
  overlay?: Overlay
  /** Whether its data was built, through `load()`, on a pending optimistic update. */
  isOptimistic?: boolean
}

/** One cached query. Only this folder assigns its fields; all other code sees this type. */
export type Entry = Readonly<EntryState>

/** The optimistic updates of one entry. */
export interface Overlay {
  /** What they make of the entry's base. */
  apply(base: unknown): unknown
  /** Whether a reply might include one of their writes, so that reloads must wait. */
  holdsReloads(): boolean
}

/** Hears what happens in a cache. `arrival` comes with the events that bring data. */
export type Listener = (event: CacheEvent, arrival?: Arrival) => void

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
  /** The ring of evictable entries, least recently used first. */
  readonly unused: Link
  /** The entries to review at the end of this tick. */
  readonly unreviewed: Set<Entry>
  /** Reviews `unreviewed`. A field, because the review calls the code that asks for it. */
  readonly review: () => void
  session: Session
  /** Set while code runs on behalf of a session: a callback of a write or of a stream. */
  actor?: Actor
  /** Orders events. It is a counter, since the wall clock can stand still or go back. */
  clock: number
  /** How far the wall clock has fallen behind the timers. */
  lag: number
  /** The earliest `dueAt`. */
  wakeAt: number
  /** How many providers are mounted. Timer and event listeners exist only while one is. */
  mounts: number
  /** When a load last failed for good. Infinite while that is being reported. */
  failedAt: number
  /** How many `clear()` calls in a row have answered a failure. */
  clearsOnError: number
  /** When `clear()` was last called. */
  clearedAt: number
  /** When an updater last found no data to edit, by the wall clock. */
  missedAt?: number
  stopTimer?: () => void
  stopListening?: () => void
  /** Entries by term. Built at the first match, so an app that never matches pays nothing. */
  index?: Map<string, Set<Entry>>

  // The seams, where optional capabilities attach.

  readonly listeners: Set<Listener>
  /** Makes one attempt at a subscriber's query. A capability may wrap it. */
  attempt: (entry: Entry, subscriber: Subscriber, load: Load) => unknown
  /** Sees, and may replace, data on its way in. */
  intake?: (entry: Entry, data: unknown, arrival: Arrival) => unknown
  /** Puts an entry's stored data into the cache, if it has some. It never rejects. */
  restore?: (id: string) => Promise<void>
}
