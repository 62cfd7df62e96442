import type { Cache, CacheEvent, Entry } from '../../cache/model'
import { emit } from '../../cache/notify'
import type { Mutation, MutationEvent, PendingMutation } from './definition'

/** One call of a mutation. */
export interface Write extends PendingMutation {
  /** The entries that hold a layer of this write. */
  readonly edited: Set<Entry>
  /** The entries whose data may be newer than it: loaded, or edited by a later write, meanwhile. */
  readonly overlapped: Set<Entry>
  /** The cache's clock when it was last sent. */
  sentAt?: number
  /** Set when it may edit the cache no more: it has ended, or the client was cleared. */
  isClosed?: boolean
  /** Sees its layers one last time, before they are merged. If it has failed, they are gone. */
  beforeSettling?: (verdict: Verdict) => void
}

/** What the server did with a write. `unknown`: no usable reply came. */
export type Verdict = 'applied' | 'refused' | 'unknown'

/** The writes of one client. */
export interface Writes {
  /** Oldest first. Replaced, never modified, so that React can compare it. */
  pending: readonly Write[]
  /** For each queue, the end of its last write. */
  readonly queues: Map<string, Promise<unknown>>
  /** The write whose outcome is being applied to the cache right now. */
  settling?: Write
  /** May take over the delivery of a write, its queue and retries included. */
  courier?: (definition: Mutation<unknown>, write: Write) => Promise<unknown> | undefined
}

/** A client's writes. Made on first use, so that an app that only reads has none of this. */
export function writesOf(cache: Cache & { writes?: Writes }): Writes {
  if (cache.writes) return cache.writes
  const writes: Writes = { pending: [], queues: new Map() }
  cache.listeners.add((event) => {
    if (event.type === 'success') {
      for (const write of writes.pending) write.overlapped.add(event.entry as Entry)
    } else if (event.type === 'clear') {
      for (const write of writes.pending) write.isClosed = true
      writes.pending = []
      writes.queues.clear()
    }
  })
  return (cache.writes = writes)
}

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
