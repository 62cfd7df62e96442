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

/** A write that is under way, or waits in its queue. */
export interface PendingMutation {
  /** Unique within a client, and higher for a later write. */
  readonly id: number
  /** The `name` of its definition. */
  readonly name: string | undefined
  /** The name that its definition's `queue` gives it. */
  readonly queue: string | undefined
  /** What it was called with. */
  readonly variables: unknown
}

/** Where an error given to `onError` came from. */
export interface ErrorContext {
  /** A failed load or write, a function of yours that threw, or stored state that is unusable. */
  kind: 'read' | 'write' | 'callback' | 'storage'
  /** The entry whose load failed. */
  entry?: EntryInfo
  /** The write that failed, or whose function threw. */
  mutation?: PendingMutation
  /** The `meta` of that query or write. */
  meta?: Readonly<Record<string, unknown>> | undefined
}

/** A yes-or-no fact about the device that changes over time: focus, or connectivity. */
export interface StatusSource {
  /** The fact now. */
  get(): boolean
  /** Calls `listener` whenever it may have changed; returns the function that stops that. */
  subscribe(listener: () => void): () => void
}
