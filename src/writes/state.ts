import type { CacheEvent, ErrorContext } from '../cache/events'
import type { Cache, Entry, Overlay } from '../cache/model'
import { emit } from '../cache/notify'
import { addPlugin } from '../cache/plugins'
import type { Session } from '../cache/session'
import { markStale } from '../cache/transitions'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Mutation, MutationEvent, PendingMutation } from './definition'

/** One call of a mutation. */
export interface Write extends PendingMutation {
  readonly session: Session
  /** The `meta` of its definition, or else of its request. */
  meta?: object | undefined
  /** Aborts when the write is cancelled. */
  readonly signal: AbortSignal | undefined
  /** The entries that hold a layer of this write. */
  readonly edited: Set<Entry>
  /** The entries whose data has an unknown order to it: loaded, or edited by another write, meanwhile. */
  readonly overlapped: Set<Entry>
  /** The entries that have had any data since it began, and so may hold a row that it adds. */
  readonly changed: Set<Entry>
  /** Whether it only shows a write that was made earlier, or in another tab. */
  readonly isReplay?: boolean
  /** Its place among the edits: its id, unless it was put off and a later write has overtaken it. */
  rank: number
  /** `departures.count` when it was called, which for a debounced call is before it began. */
  readonly departures: number
  /** Whether it is a download. */
  isRead?: boolean | undefined
  /** Whether a plug-in delivers it, and so keeps it for its user while it cannot be sent. */
  isKept?: boolean
  /** For such a write: resolves when the earlier ones of its queue have gone. */
  turn?: Promise<void>
  /** The cache's clock when it was last sent. */
  sentTick?: number
  /** If its result may be that of an earlier attempt: how old it can be, by the wall clock. */
  resultSince?: number
  /** Set once its transport has put it off. Later writes then go first. */
  delay?: Delay
  /** Set when it may edit the cache no more: it has ended, or its session has. */
  isClosed?: boolean
  /** Set once it has held back refetches for as long as it may. */
  isOverdue?: boolean
  stopHoldTimer?: () => void
  /** Set once it has ended. */
  verdict?: Verdict
}

/** One edit of one entry. */
export interface Layer {
  readonly write: Write
  readonly updater: (current: unknown) => unknown
  /** Whether it came from `confirm`, and so is the server's word. */
  readonly isConfirmed?: boolean
  /** What the optional capability that made it knows it by. */
  readonly owner?: object
  /** Whether the base is a reply that may include its write, and so shows without it. */
  isHidden?: boolean
  /** The optimistic edits that a confirmed edit has replaced. They stand in if it throws. */
  displaced?: Layer[]
  /** The last run, so that an updater runs only when the data under it changes. */
  input?: unknown
  output?: unknown
}

/** Whether a write that was put off is known not to have been applied, or may have been. */
export type Delay = 'unapplied' | 'unsure'

/** What the server did with a write. `unknown`: no usable reply came, or one that shows the cache to be wrong. */
export type Verdict = 'applied' | 'refused' | 'unknown'

/** How an optional capability takes part in writes. */
export interface WritePlugin {
  /** Sees each write as it begins, and may take over its delivery, queue and retries included. */
  transport?(definition: Mutation<unknown>, write: Write): Promise<unknown> | undefined
  /** What a write that no plug-in delivers must wait for before each attempt. */
  beforeSend?(write: Write): Promise<unknown> | undefined
  /** Sees a write's layers one last time, before they are merged. If it has failed, they are gone. */
  beforeSettle?(write: Write): void
  /** Hears that a write which was put off has turned out not to be applied. */
  onUnapplied?(write: Write): void
  /** Hears of the writes that have got a new rank, before the edits under them are merged. */
  onReorder?(writes: Write[]): void
}

/** The writes of one client. */
export interface Writes {
  /** Oldest first. Replaced, never modified, so that React can compare it. */
  pending: readonly Write[]
  /** The write whose outcome is being applied to the cache right now. */
  settling?: Write
  /** The highest rank of a write that has succeeded. */
  topRank: number
  readonly plugins: Set<WritePlugin>
}

/** A client's writes. Made on first use, so that an app that only reads has none of this. */
export const writesOf: (cache: Cache) => Writes = /* @__PURE__ */ lazyWeakMap((cache) => {
  const writes: Writes = { pending: [], topRank: 0, plugins: new Set() }
  addPlugin(cache, {
    onEvent({ type }) {
      if (type === 'clear') for (const write of writes.pending) closeWrite(cache, write)
    },
    transform(entry, data, { kind, source }) {
      for (const write of writes.pending) write.changed.add(entry)
      if (kind === 'edit' || source === 'set') return data
      for (const write of writes.pending) write.overlapped.add(entry)
      if (kind !== 'reply') return data
      // write is sent ── reply ── write is answered
      // That reply may include the write, so it shows as the server sent it. Entities set values, which
      // does no harm twice. One more page must not undo the updates of the others, so there an update
      // that waits to be merged may count twice until the list refetches.
      for (const layer of layersOf(entry)) {
        if (entry.load!.reason !== 'page')
          setHidden(layer, !layer.owner && mayHaveArrived(layer.write))
        else if (layer.write.isClosed) markStale(entry)
      }
      return data
    },
  })
  return writes
})

/** Makes a plug-in take part in a client's writes. Returns the function that ends that. */
export function addWritePlugin(cache: Cache, plugin: WritePlugin): () => void {
  const { plugins } = writesOf(cache)
  plugins.add(plugin)
  return () => void plugins.delete(plugin)
}

/** An entry's optimistic updates. */
export interface LayerStack extends Overlay {
  readonly layers: Layer[]
}

/** An entry's layers, lowest first. */
export function layersOf({ overlay }: Entry): Layer[] {
  return (overlay as LayerStack | undefined)?.layers ?? []
}

/** Whether the server has applied a write, or may have. */
export function mayHaveArrived({ isClosed, sentTick, delay }: Write): boolean {
  return isClosed || (!!sentTick && delay !== 'unapplied')
}

/** Whether a write was called after the last sign-in or sign-out of its session, if there was one. */
export function followsChange({ departures, session }: Write): boolean {
  return departures >= (session.possibleDeparture ?? 0)
}

/** Hides a layer or shows it again, from the entry's next `show` on. */
export function setHidden(layer: Layer, isHidden: boolean): void {
  if (isHidden !== !!layer.isHidden) layer.input = undefined
  layer.isHidden = isHidden
}

/** Takes a write off the pending ones. It may edit the cache no more. */
export function closeWrite(cache: Cache, write: Write): void {
  const writes = writesOf(cache)
  write.isClosed = true
  write.stopHoldTimer?.()
  writes.pending = writes.pending.filter((other) => other !== write)
}

/** Tells the client's listeners about a write. */
export function announce(cache: Cache, event: MutationEvent): void {
  emit(cache, event as unknown as CacheEvent)
}

/** What `onError` is told of a write's failure, or of a function of the write that threw. */
export function contextOf(write: Write, kind: 'write' | 'callback'): ErrorContext {
  const { id, name, queue, variables, meta } = write
  return { kind, meta, mutation: { id, name, queue, variables } } as ErrorContext
}
