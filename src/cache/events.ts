// What an app sees of its cache.

import type { LoadReason } from './load'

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
  /** The `meta` of the query that was loading. */
  meta?: Readonly<Record<string, unknown>> | undefined
}

/** A yes-or-no fact about the device that changes over time: focus, or connectivity. */
export interface StatusSource {
  /** The fact now. */
  get(): boolean
  /** Calls `listener` whenever it may have changed; returns the function that stops that. */
  subscribe(listener: () => void): () => void
}
