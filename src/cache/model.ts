// A field named `…Tick` is a reading of `Cache.clock`. One named `…At` is in milliseconds.

import type { CacheEvent, EntryInfo, ErrorContext, StatusSource } from './events'
import type { Fingerprint, Load, LoadReason } from './load'
import type { Link } from './ring'
import type { Actor, Session } from './session'
import type { LoadOptions, ReloadOptions } from './settings'

/** A query, as far as the cache needs to know it. */
export interface Source extends LoadOptions {
  key?: readonly unknown[]
  tags?: readonly string[]
  fn?: unknown
  meta?: object | undefined
  schema?: unknown
  /** For a list. The queries that it makes may have a `schema`. */
  page?: unknown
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

/** What is known about data on its way in. */
export interface Arrival {
  /**
   * - `reply`: it ends the current load.
   * - `value`: it replaces the data, and outranks that load.
   * - `edit`: it changes the data, and that load's reply may or may not include the change.
   * - `copy`: it was loaded elsewhere, at another time. That load goes on.
   */
  readonly kind: 'reply' | 'value' | 'edit' | 'copy'
  /** Who brought it. The cache only passes this on. */
  readonly source: string
  /** The session for which it was loaded or made. */
  readonly session: Session
  /** When it was loaded. Default: now, and for an edit no change. */
  readonly updatedAt?: number
  /** When its load began, if that was elsewhere. */
  readonly askedAt?: number
  /** Whether it is stale, or with `false` newer than any invalidation. Default: as the entry is. */
  readonly stale?: boolean
  /** It answers no load: an error stays, and the next poll is not put off. */
  readonly silent?: boolean
  /** For an edit: its caller keeps it in order with replies, so it puts none in doubt. */
  readonly isOrdered?: boolean
  /** If the data has been edited since it was loaded: what it was before. */
  readonly unedited?: unknown
}

/** How an entry came by its data. */
export interface Origin {
  /** That of the last arrival which was no edit. */
  readonly source?: string
  /** Whether that was `silent`, so that no server has answered for it. */
  readonly isSilent?: boolean
  /** What that brought: the entry's `base` without the edits that it has had since. */
  readonly loaded?: unknown
  /** When the load of that data began; -1 if the data is stale whatever has happened since. */
  readonly startTick: number
  /** What tells `loaded` from any other reply. */
  readonly fingerprint?: Fingerprint
  /** The entries that it was built on, through `load()`. */
  readonly builtOn?: Set<Entry>
  /** Whether one of those showed a pending optimistic update. */
  readonly isOptimistic?: boolean
}

/** What has failed since an entry's last success. */
export interface Failures {
  readonly loads: number
  /** Retries included. */
  readonly attempts: number
  /** Until this time a mount leaves the entry alone. */
  readonly restUntil: number
}

/** The refetches that are to replace a guess. */
export interface Recheck {
  count: number
  /** Whether the next one waits: for its time, or for the page to be shown. */
  isWaiting?: boolean
  stopTimer?: () => void
}

/** One cached query, as the code of this folder sees it. */
export interface EntryState extends EntryInfo, Link {
  readonly cache: Cache
  readonly id: string
  readonly subscribers: Set<Subscriber>
  tags?: readonly string[]
  /** Index terms beside those of the id. */
  terms?: Set<string>

  data: unknown
  /** `data` without pending optimistic updates. */
  base: unknown
  updatedAt: number | undefined
  origin: Origin
  /** When it was last known to have changed on the server. */
  outdatedTick: number
  error: Error | undefined
  failures: Failures
  /** The pending optimistic updates. Present only while there are some. */
  overlay?: Overlay
  /** Present while its data is a guess. */
  recheck?: Recheck

  load: Load | undefined
  /** The load that is owed. It begins at the end of this tick, or when `load` has ended. */
  queued: { readonly reason: LoadReason; readonly isFollowUp?: boolean } | undefined
  /** How many loads in a row have got no reply while offline. Above 0, the entry is paused. */
  pauses: number
  /** When the last load that ended in data or an error began. */
  askedTick: number
  /** When it ended; 0 once that is out of date. */
  answeredTick: number
  /** A load was aborted, and the plug-ins have not heard yet. */
  hasAborted: boolean
  /** A hook has thrown since its last load on mount, so the next mount may be a boundary's reset. */
  mayBeReset?: boolean
  /** Called at each change until they return true. Unlike subscribers, they keep no request alive. */
  waiters?: (() => boolean)[]

  /** The cache's clock at the last change of any kind. */
  revision: number
  /** When it last lost all that it knew. */
  wipedTick?: number
  /** It was emptied with `reload: false`, and no load has begun since. */
  isDormant?: boolean
  /** Whether a subscriber has asked for polling since the entry was last unused. */
  polled?: boolean
  /** The time from which the next poll is counted. */
  settledAt: number
  /** The time of the next poll if in use, else of eviction. */
  dueAt: number | undefined
  gcTime: number

  /** The entries that this one's last load read through `load()`. */
  sources?: Set<Entry>
  /** The entries that read this one through `load()`, and whether each is still waiting for it. */
  dependents?: Map<Entry, boolean>
}

/** The origin of an entry with no data. */
export const NO_ORIGIN: Origin = { startTick: 0 }

/** The failures of an entry that has had none. */
export const NO_FAILURES: Failures = { loads: 0, attempts: 0, restUntil: 0 }

/** One cached query. Only this folder assigns its fields; all other code sees this type. */
export type Entry = Readonly<EntryState>

/** The optimistic updates of one entry. */
export interface Overlay {
  /** What they make of the entry's base. */
  apply(base: unknown): unknown
  /** Whether a reply might include one of their writes, so that reloads must wait. */
  holdsRefetches(): boolean
}

/** How a match is invalidated. */
export interface InvalidateOptions extends ReloadOptions {
  /** Nobody has named it: it follows from the URL of a write. */
  readonly isDefault?: boolean
}

/** How an optional capability takes part in a cache. */
export interface Plugin {
  /** `arrival` comes with the events that bring data. */
  onEvent?(event: CacheEvent, arrival?: Arrival): void
  /** The app or a write says that a match has changed, whether or not it is cached here. */
  onInvalidate?(match: unknown, options?: InvalidateOptions): void
  /** Wraps each attempt of a load. */
  aroundAttempt?(next: () => unknown, entry: Entry, load: Load): unknown
  /** Sees data on its way in, and returns what the entry is to take. */
  transform?(entry: Entry, data: unknown, arrival: Arrival): unknown
  /** A query that may have a schema is about to use an entry. This can be during a render. */
  beforeUse?(entry: Entry, query: Source): void
  /** Puts an entry's stored data into the cache, at a load and after its `failure`. It never rejects. */
  restore?(id: string, failure?: Error): Promise<void>
  /** More is known of the user of a session that goes on. The data of one who has `left` is to go. */
  onUser?(left?: string | null): void
  /** A request of any kind has met with success. */
  onReply?(): void
  /** A load, a write or a request has failed for good. */
  onFailure?(error: unknown): void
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
  /** The ring of evictable entries, least recently used first. */
  readonly unused: Link
  /** The entries to review at the end of this tick. */
  readonly unreviewed: Set<Entry>
  readonly plugins: Set<Plugin>
  /** Makes one attempt at a subscriber's query. */
  readonly attempt: (entry: Entry, subscriber: Subscriber, load: Load) => unknown
  /** Reviews `unreviewed`. A field, because the review calls the code that asks for it. */
  readonly review: () => void
  session: Session
  /** Set while code runs on behalf of a session, as a write's callback does. */
  actor?: Actor
  /** Orders events. It is a counter, since the wall clock can stand still or go back. */
  clock: number
  /** How far the wall clock has fallen behind the timers. */
  lag: number
  /** The wall clock when it was last read. */
  lastWallTime: number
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
  stopTimer?: () => void
  stopListening?: () => void
  /** Entries by term. Built at the first match, so an app that never matches pays nothing. */
  index?: Map<string, Set<Entry>>
}
