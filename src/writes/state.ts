import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Cache, CacheEvent, Entry } from '../cache/model'
import { emit } from '../cache/notify'
import type { Session } from '../cache/session'
import type { Mutation, MutationEvent, PendingMutation } from './definition'

/** One call of a mutation. */
export interface Write extends PendingMutation {
  readonly session: Session
  /** Aborts when the write is cancelled. */
  readonly signal: AbortSignal | undefined
  /** The entries that hold a layer of this write. */
  readonly edited: Set<Entry>
  /** The entries whose data may be newer than it: loaded, or edited by a later write, meanwhile. */
  readonly overlapped: Set<Entry>
  /** The cache's clock when it was made; 0 for a replay. Only later data can include it. */
  readonly madeAt: number
  /** Its place among the edits: its id, unless it was put off and a later write has overtaken it. */
  rank: number
  /** The cache's clock when it was last sent. */
  sentAt?: number
  /** If its result may be that of an earlier attempt: how old it can be, by the wall clock. */
  resultSince?: number
  /** Set once a courier has put it off. Later writes then go first. */
  delay?: Delay
  /** Set when it may edit the cache no more: it has ended, or its session has. */
  isClosed?: boolean
  /** Sees its layers one last time, before they are merged. If it has failed, they are gone. */
  beforeSettling?: (verdict: Verdict) => void
}

/** One edit of one entry. */
export interface Layer {
  readonly write: Write
  readonly updater: (current: unknown) => unknown
  /** Whether it came from `confirm`, and so is the server's word. */
  readonly isConfirmed?: boolean
  /** What the optional capability that made it knows it by. */
  readonly owner?: object
  /** Whether its write had succeeded before the entry had data. */
  predatesData?: boolean
  /** The optimistic edits that a confirmed edit has replaced. They stand in if it throws. */
  displaced?: Layer[]
  /** The last run, so that an updater runs only when the data under it changes. */
  input?: unknown
  output?: unknown
}

/** Whether a write that was put off is known not to have been applied, or may have been. */
export type Delay = 'unapplied' | 'unsure'

/** What the server did with a write. `unknown`: no usable reply came. */
export type Verdict = 'applied' | 'refused' | 'unknown'

/** Sees each write as it begins, and may take over its delivery, queue and retries included. */
export type WriteTransport = (
  definition: Mutation<unknown>,
  write: Write,
) => Promise<unknown> | undefined

/** The writes of one client. */
export interface Writes {
  /** Oldest first. Replaced, never modified, so that React can compare it. */
  pending: readonly Write[]
  /** The write whose outcome is being applied to the cache right now. */
  settling?: Write
  /** The highest rank of a write that has succeeded. */
  topRank: number
  readonly couriers: Set<WriteTransport>
  /** Hears of the writes that have got a new rank, before the edits under them are merged. */
  onOvertaken?: (overtaken: Write[]) => void
  /** Sees, and may replace, what each run of an edit has made of its input. */
  refine?: (entry: Entry, layer: Layer, input: unknown, output: unknown) => unknown
}

/** A client's writes. Made on first use, so that an app that only reads has none of this. */
export const writesOf: (cache: Cache) => Writes = /* @__PURE__ */ lazyWeakMap((cache) => {
  const writes: Writes = { pending: [], topRank: 0, couriers: new Set() }
  cache.listeners.add((event, arrival) => {
    if (event.type === 'clear') {
      for (const write of writes.pending) closeWrite(cache, write)
    } else if (arrival?.origin === 'load' || arrival?.origin === 'tab') {
      for (const write of writes.pending) write.overlapped.add(event.entry as Entry)
    }
  })
  return writes
})

/** Takes a write off the pending ones. It may edit the cache no more. */
export function closeWrite(cache: Cache, write: Write): void {
  const writes = writesOf(cache)
  write.isClosed = true
  writes.pending = writes.pending.filter((other) => other !== write)
}

/** Tells the client's listeners about a write. */
export function announce(cache: Cache, event: MutationEvent): void {
  emit(cache, event as unknown as CacheEvent)
}
