import { isOutdated, type Cache, type Entry, type Load } from '../../cache'
import type { ClientEvent } from '../../client'
import { writesOf, type PendingMutation, type Write } from '../../writes'
import { preview } from '../values/preview'
import { writeLabel, type Catalog } from './catalog'
import type { Causes } from './causes'

/** A failed attempt, and the wait after it. */
export interface Retry {
  at: number
  delay: number
  error: string
}

/** One load or write. It holds text and numbers only, so the history keeps no data alive. */
export interface Span {
  readonly key: number
  readonly label: string
  readonly why: string
  /** The serial of its entry. A write has none. */
  readonly entry?: number
  /** How many `load()` calls lie between it and the top of its graph. */
  readonly depth: number
  /** By `performance.now()`, like all its times. */
  readonly start: number
  end?: number
  outcome: 'running' | 'done' | 'failed' | 'aborted' | 'cancelled' | 'paused'
  /** The error, or why it was aborted. */
  note?: string
  retries: Retry[]
  /** The entries that it read through `load()`. */
  needs: string[]
}

/** The most retries and dependencies that one span keeps. */
const MOST_DETAILS = 50

/** The latest loads and writes of a cache, oldest first. */
export class History {
  spans: Span[] = []
  limit = 0
  private readonly loads = new Map<Entry, { load: Load; span: Span }>()
  private readonly writes = new Map<PendingMutation, Span>()
  private lastKey = 0

  constructor(
    private readonly catalog: Catalog,
    private readonly causes: Causes,
    private readonly isForced: (entry: Entry) => boolean,
  ) {}

  /** Takes in what began or ended unheard: the effects of the app run before the panel's. */
  catchUp(cache: Cache): void {
    const { pending } = writesOf(cache)
    for (const [entry, { load }] of this.loads) {
      if (entry.load !== load) this.endLoad(entry, 'aborted')
    }
    for (const [write] of this.writes) {
      if (!pending.some((other) => other === write)) this.endWrite(write, 'aborted')
    }
    const loading = [...cache.entries.values()].filter((entry) => entry.load)
    loading.sort((a, b) => a.load!.startTick - b.load!.startTick)
    for (const entry of loading) this.beginLoad(entry)
    for (const write of pending) this.beginWrite(write)
  }

  /** Keeps the newest `limit` spans from now on. */
  setLimit(limit: number): void {
    this.limit = limit
    this.spans.splice(0, this.spans.length - limit)
  }

  /** Forgets all that has ended. */
  clear(): void {
    this.spans = this.spans.filter((span) => span.outcome === 'running')
  }

  /** The span of a pending write. */
  spanOf(write: PendingMutation): Span | undefined {
    return this.writes.get(write)
  }

  record(event: ClientEvent): void {
    const entry = (event as { entry?: Entry }).entry!
    switch (event.type) {
      case 'load':
        return this.beginLoad(entry)
      case 'retry': {
        const retries = this.loads.get(entry)?.span.retries ?? []
        retries.push({ at: performance.now(), delay: event.delay, error: preview(event.error) })
        return void retries.splice(0, retries.length - MOST_DETAILS)
      }
      case 'success':
        if (!isOutdated(entry)) this.causes.forget(entry)
        return this.endLoad(entry, 'done')
      case 'error':
        return this.endLoad(entry, 'failed', preview(event.error))
      case 'pause':
        return this.endLoad(
          entry,
          'paused',
          'Offline: it is tried again now and then, and at once when the network is back',
        )
      case 'abort':
        return this.abortLoad(entry)
      case 'invalidate':
      case 'remove':
        return this.causes.noteInvalidation(entry)
      case 'mutate':
        return this.beginWrite(event.mutation)
      case 'mutate-success':
        return this.endWrite(event.mutation, 'done')
      case 'mutate-error':
        return this.failWrite(event.mutation as Write, event.error)
      case 'clear':
        for (const [write] of this.writes)
          this.endWrite(write, 'aborted', 'The client was cleared, or its user changed')
    }
  }

  private beginLoad(entry: Entry): void {
    const { load } = entry
    if (!load || this.loads.get(entry)?.load === load) return
    this.abortLoad(entry)
    const { label, serial } = this.catalog.cardOf(entry)
    const parent = load.reason === 'load' ? this.parentOf(entry) : undefined
    const why = this.isForced(entry)
      ? 'Forced by the devtools'
      : this.causes.ofLoad(entry, load.reason, parent?.label)
    const span = this.add({ label, why, entry: serial, depth: parent ? parent.depth + 1 : 0 })
    this.loads.set(entry, { load, span })
  }

  /** The load that has just asked for an entry: the last to have begun waiting for it. */
  private parentOf(entry: Entry): Span | undefined {
    const waiting = [...(entry.dependents ?? [])].filter(([, isWaiting]) => isWaiting)
    const [parent] = waiting.pop() ?? []
    return parent && this.loads.get(parent)?.span
  }

  private abortLoad(entry: Entry): void {
    const load = this.loads.get(entry)?.load
    if (load) this.endLoad(entry, 'aborted', this.causes.ofAbort(entry, load.startTick))
  }

  private endLoad(entry: Entry, outcome: Span['outcome'], note?: string): void {
    const running = this.loads.get(entry)
    // A subscriber that was told first may have begun the next load already.
    if (!running || running.load === entry.load) return
    this.loads.delete(entry)
    const sources = [...(entry.sources ?? [])].slice(0, MOST_DETAILS)
    const needs = sources.map((source) => this.catalog.cardOf(source).label)
    Object.assign(running.span, { end: performance.now(), outcome, note, needs })
  }

  private beginWrite(write: PendingMutation): void {
    if (this.writes.has(write)) return
    const why = write.queue === undefined ? 'Write' : `Write, in the queue ${write.queue}`
    this.writes.set(write, this.add({ label: writeLabel(write), why, depth: 0 }))
  }

  private failWrite(write: Write, error: Error): void {
    if (write.signal?.aborted) {
      const note = write.sentTick ? 'The server may have applied it' : 'It was never sent'
      this.endWrite(write, 'cancelled', `By cancel(). ${note}`)
    } else this.endWrite(write, error.name === 'AbortError' ? 'aborted' : 'failed', preview(error))
  }

  private endWrite(write: PendingMutation, outcome: Span['outcome'], note?: string): void {
    const span = this.writes.get(write)
    this.writes.delete(write)
    if (span) Object.assign(span, { end: performance.now(), outcome, note })
  }

  private add(facts: Pick<Span, 'label' | 'why' | 'entry' | 'depth'>): Span {
    const start = performance.now()
    const span: Span = {
      ...facts,
      key: ++this.lastKey,
      start,
      outcome: 'running',
      retries: [],
      needs: [],
    }
    if (this.spans.push(span) > this.limit) this.spans.shift()
    return span
  }
}
