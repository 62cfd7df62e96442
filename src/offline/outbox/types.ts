import type { Mutation } from '../../writes'
import type { PersistStore } from '../persist/text-shelf'

/** A write with any variables and any result. */
export type AnyMutation = {
  [Name in keyof Mutation]?: unknown
} & ({ request: (variables: never) => unknown } | { fn: (...args: never[]) => unknown })

/** The options of `outbox`. */
export interface OutboxOptions {
  /** The writes to keep, by the name under which each is stored. Renaming one strands its records. */
  mutations: Record<string, AnyMutation>
  /** Where to keep the writes, as for `persist`. Default: IndexedDB. */
  store?: PersistStore
  /** Keeps this outbox apart from others on the same origin. */
  name?: string
}

/** A write that the server has neither accepted nor refused yet. */
export interface UnsentWrite {
  /** Its `Idempotency-Key`. */
  readonly key: string
  /** Its name in `mutations`. */
  readonly name: string
  /** What it was called with, unless it may be someone else's. */
  readonly variables: unknown
  /** When it was made, in milliseconds since 1970. */
  readonly createdAt: number
  /** Whether it would survive a reload. */
  readonly stored: boolean
  /** Why it is still here, if anything has gone wrong: the last attempt's error, for one. */
  readonly error: Error | undefined
}

/** What `outbox` returns. Its functions need no `this`. */
export interface Outbox {
  /** Resolves when there is a user, and their writes of earlier visits are listed and shown. Never rejects. */
  ready: Promise<void>
  /** The current user's unsent writes from every tab, oldest first. The same array until it changes. */
  unsent(): readonly UnsentWrite[]
  /** Calls `listener` when `unsent()` changes. Returns the function that stops that. */
  subscribe(listener: () => void): () => void
  /** Tries the next write now. With a `key`, first makes that listed write the current user's. */
  retry(key?: string): void
  /** As a handler of any event: `onClick={box.retry}`. */
  retry(): void
  /** Gives up on a write: rolls it back in every tab, and deletes it. */
  discard(key: string): Promise<void>
  /** Stops showing and sending. What is stored stays. */
  stop(): void
}
