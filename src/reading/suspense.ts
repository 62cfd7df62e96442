import { attach, detach, open } from '../cache/lifetime'
import { startLoad } from '../cache/loading'
import type { Cache, Entry, Subscriber } from '../cache/model'
import { isBusy, isPending } from '../cache/policy'
import { endRest } from '../cache/transitions'
import { toObject, type QueryObject } from '../client/identity'
import { checkOneRender } from '../client/one-request'
import type { Query } from '../client/query'
import { isNextServer } from '../shared/clock'
import { isFrameworkSignal } from '../shared/framework-signals'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { after } from '../shared/timer'
import { markServed } from './served'
import { checkRounds, noteWake } from './suspended-rounds'
import type { View } from './view'

const holds = /* @__PURE__ */ new WeakMap<Entry, Hold>()

/** The holds whose last render suspended. */
const suspendedOf = /* @__PURE__ */ lazyWeakMap<Cache, Set<Hold>>(() => new Set())

/**
 * Reads an entry on behalf of renders that have not been committed. React keeps no state for
 * those, and never says that it has dropped one, so a hold is a lease that each render renews.
 */
export interface Hold extends Subscriber {
  readonly entry: Entry
  /** What a render throws. It never rejects, and is replaced only when there is a new wait. */
  promise: Promise<void>
  /** Resolves `promise`. Set while there is something to wait for. */
  resolve?: () => void
  /** Notes a render, and loads if there is neither data nor an error that it has waited for. */
  renew(query: QueryObject, options: Subscriber['options'], isMounted: boolean): void
  /** Makes a view take what was waited for as it is, so that its commit loads nothing again. */
  brief(view: View): void
  /** Notes a server's or a hydrating render that has got past its wait. A server commits nothing. */
  serve(): void
  /** Lets go at the end of the tick, when every component of this commit has become a subscriber. */
  handOver(): void
  /**
   * The error is being thrown. React repeats a render that throws, and again whenever a suspended
   * sibling wakes: those must get the same error, while a boundary's reset must load. Nothing tells
   * the two apart, so the error is let go at a click, or when all has been quiet for a moment.
   */
  awaitRetry(beats?: number): void
  /** Stops being a subscriber. The next render that finds no data loads again. */
  release(): void
}

function createHold(entry: Entry, query: QueryObject): Hold {
  /** How long a hold waits before it asks React for a render, and then for that render. */
  const LEASE = 10_000
  /**
   * For each failure in a row, how long a render after a throw counts as React's own repeat: half a
   * second. It is counted in beats, so that a stalled device waits for React as well.
   */
  const BEAT = 25
  const BEATS = 20
  const { subscribers } = entry
  const suspended = suspendedOf(entry.cache)
  let stopTimer: (() => void) | undefined

  const wake = (): void => {
    hold.resolve?.()
    hold.resolve = undefined
  }

  const setTimer = (ms: number, callback: () => void): void => {
    // On a server, a timer would keep a finished request's client alive.
    if (typeof window === 'undefined') return
    window.removeEventListener?.('click', release, true)
    stopTimer?.()
    stopTimer = after(ms, callback, true)
  }

  const release = (): void => {
    setTimer(Infinity, release)
    suspended.delete(hold)
    detach(entry, hold)
    wake()
  }

  const hold: Hold = {
    entry,
    query,
    isAsking: true,
    promise: Promise.resolve(),
    release,

    renew(query, options, isMounted) {
      const isHeld = subscribers.has(hold)
      const hasFailed = isHeld && entry.error && !hold.resolve && !isBusy(entry)
      if (entry.data === undefined && !hasFailed) {
        hold.query = query
        hold.options = options
        attach(entry, hold)
        suspended.add(hold)
        if (!hold.resolve) hold.promise = new Promise((resolve) => (hold.resolve = resolve))
        // Not during the render: a load that begins updates other components.
        void Promise.resolve().then(() => {
          const isComing = isPending(entry) || (isHeld && entry.pauses)
          // Where a mounted `useFetch` would stay idle, this waits.
          const isIdle = entry.cache.session.isLocked || (isMounted && entry.isDormant)
          if (hold.resolve && !isComing && !isIdle) startLoad(entry, hold, 'mount')
        })
      } else if (isHeld) suspended.delete(hold)
      else return

      // A tree that still waits answers the wake with a render, which renews its siblings too.
      setTimer(LEASE, () => {
        wake()
        setTimer(LEASE, release)
      })
    },

    notify() {
      // A tree that still waits renders again, and one that has gone must not be loaded for.
      if (entry.queued?.reason === 'reset') release()
      else if (hold.resolve && (entry.data !== undefined || !isBusy(entry))) {
        noteWake(entry.cache, entry.id)
        wake()
      }
    },

    brief(view) {
      if (!subscribers.has(view)) view.entry = subscribers.has(hold) ? entry : undefined
    },

    serve() {
      markServed(entry)
      if (typeof window === 'undefined') hold.handOver()
    },

    handOver() {
      void Promise.resolve().then(() => hold.resolve || release())
    },

    awaitRetry(beats = BEATS * entry.failures.loads) {
      if (typeof window === 'undefined') return hold.handOver()
      setTimer(BEAT, () => {
        if (suspended.size) hold.awaitRetry()
        else if (beats > 1) hold.awaitRetry(beats - 1)
        else release()
      })
      window.addEventListener?.('click', release, true)
    },
  }
  return hold
}

/** The hold on a view's entry, renewed for this render. */
export function holdFor(view: View, query: Query, options: Subscriber['options']): Hold {
  const object = toObject(query)
  checkOneRender(view.cache)
  checkRounds(view.cache, { id: view.id, query: object })
  const entry = open(view.cache, view.id, object)
  const hold = holds.get(entry) ?? createHold(entry, object)
  holds.set(entry, hold)
  hold.renew(object, options, entry.subscribers.has(view))
  hold.brief(view)
  return hold
}

/** Suspends the render until a hold has nothing more to wait for. */
export function suspend(hold: Hold): void {
  // Not `use()`: after that, a tree that suspends in Testing Library's `render()` is never retried.
  if (hold.resolve) throw hold.promise
}

/** Throws the error of a hold's first load to the nearest boundary. */
export function throwFailure(hold: Hold): never {
  const error = hold.entry.error!
  hold.awaitRetry()
  if (!isNextServer() || isFrameworkSignal(error)) throw error
  // React leaves this boundary to the browser, but any other error would fail a static page's build.
  throw Object.assign(new Error(error.message, { cause: error }), {
    digest: 'BAILOUT_TO_CLIENT_SIDE_RENDERING',
    reason: `A Suspense hook with no data (${error.message})`,
  })
}

/** Lets go of every failure, so that the next render of each loads again. */
export function releaseFailures(cache: Cache): void {
  for (const entry of cache.entries.values()) {
    const hold = holds.get(entry)
    endRest(entry)
    if (entry.error && !hold?.resolve) hold?.release()
  }
}
