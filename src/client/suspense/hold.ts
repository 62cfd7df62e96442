import { attach, detach, open } from '../../cache/lifetime'
import { startLoad } from '../../cache/loading'
import type { Cache, Entry, Reader } from '../../cache/model'
import { isBusy, isPending } from '../../cache/policy'
import { after } from '../../cache/timers'
import { toObject, type QueryObject } from '../identity'
import type { Query } from '../query'
import type { View } from '../view'
import { markServed } from './served'

/** How long a hold waits before it asks React for a render, and then for that render. */
const LEASE = 10_000
/**
 * For each failure in a row, how long a render after a throw counts as React's own repeat: half a
 * second. It is counted in beats, so that a stalled device waits for React as well.
 */
const BEAT = 25
const BEATS = 20

/** An entry that a suspending hook has read. */
export type HeldEntry = Entry & { hold?: Hold }

/** A cache with the holds whose last render suspended. */
type HoldingCache = Cache & { suspended?: Set<Hold> }

/** A promise with the field by which `use` reads it without suspending. */
type Signal = Promise<void> & { status?: 'fulfilled' }

/**
 * Reads an entry on behalf of renders that have not been committed. React keeps no state for
 * those, and never says that it has dropped one, so a hold is a lease that each render renews.
 */
export class Hold implements Reader {
  query!: QueryObject
  options: Reader['options']
  /** What `use` is given. It never rejects, and is replaced only when there is a new wait. */
  promise: Signal = Promise.resolve()
  /** Resolves `promise`. Set while there is something to wait for. */
  resolve: (() => void) | undefined
  private stopTimer: (() => void) | undefined
  private readonly suspended: Set<Hold>

  constructor(readonly entry: Entry) {
    this.suspended = (entry.cache as HoldingCache).suspended ??= new Set()
    this.wake()
  }

  /** Notes a render, and loads if there is neither data nor an error that it has waited for. */
  renew(query: QueryObject, options: Reader['options']): void {
    const { entry } = this
    const isHeld = entry.readers.has(this)
    const hasFailed = isHeld && entry.error && !this.resolve && !isBusy(entry)
    if (entry.data === undefined && !hasFailed) {
      this.query = query
      this.options = options
      attach(entry, this)
      this.suspended.add(this)
      if (!this.resolve) this.promise = new Promise((resolve) => (this.resolve = resolve))
      // Not during the render: a load that begins updates other components.
      void Promise.resolve().then(() => {
        const isComing = isPending(entry) || (isHeld && entry.paused)
        if (this.resolve && !isComing) startLoad(entry, this, 'mount')
      })
    } else if (isHeld) this.suspended.delete(this)
    else return

    // A tree that still waits answers the wake with a render, which renews its siblings too.
    this.setTimer(LEASE, () => {
      this.wake()
      this.setTimer(LEASE, this.release)
    })
  }

  notify(): void {
    // A tree that still waits renders again, and one that has gone must not be loaded for.
    if (this.entry.queued === 'reset') this.release()
    else if (this.entry.data !== undefined || !isBusy(this.entry)) this.wake()
  }

  /** Makes a view take what was waited for as it is, so that its commit loads nothing again. */
  brief(view: View): void {
    const { entry } = this
    if (!entry.readers.has(view)) view.entry = entry.readers.has(this) ? entry : undefined
  }

  /** Notes a server's or a hydrating render that has got past its wait. A server commits nothing. */
  serve(): void {
    markServed(this.entry)
    if (typeof window === 'undefined') this.handOver()
  }

  /** Lets go at the end of the tick, when every component of this commit has become a reader. */
  handOver(): void {
    void Promise.resolve().then(() => this.resolve || this.release())
  }

  /**
   * The error is being thrown. React repeats a render that throws, and again whenever a suspended
   * sibling wakes: those must get the same error, while a boundary's reset must load. Nothing tells
   * the two apart, so the error is let go at a click, or when all has been quiet for a moment.
   */
  awaitRetry(beats = BEATS * this.entry.failures): void {
    if (typeof window === 'undefined') return this.handOver()
    this.setTimer(BEAT, () => {
      if (this.suspended.size) this.awaitRetry()
      else if (beats > 1) this.awaitRetry(beats - 1)
      else this.release()
    })
    window.addEventListener?.('click', this.release, true)
  }

  /** Stops being a reader. The next render that finds no data loads again. */
  readonly release = (): void => {
    this.setTimer(Infinity, this.release)
    this.suspended.delete(this)
    detach(this.entry, this)
    this.wake()
  }

  private wake(): void {
    this.promise.status = 'fulfilled'
    this.resolve?.()
    this.resolve = undefined
  }

  private setTimer(ms: number, callback: () => void): void {
    // On a server, a timer would keep a finished request's client alive.
    if (typeof window === 'undefined') return
    window.removeEventListener?.('click', this.release, true)
    this.stopTimer?.()
    this.stopTimer = after(ms, callback, true)
  }
}

/** The hold on a view's entry, renewed for this render. */
export function holdFor(view: View, query: Query, options: Reader['options']): Hold {
  const object = toObject(query)
  const entry: HeldEntry = open(view.cache, view.id, object)
  const hold = (entry.hold ??= new Hold(entry))
  hold.renew(object, options)
  hold.brief(view)
  return hold
}

/** Lets go of every failure, so that the next render of each loads again. */
export function releaseFailures(cache: Cache): void {
  for (const { hold, error } of cache.entries.values() as Iterable<HeldEntry>) {
    if (error && !hold?.resolve) hold?.release()
  }
}
