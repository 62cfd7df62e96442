// What can happen to an entry's load and error. Data enters through admit.ts, and goes in forget.ts.

import type { Arrival } from './admit'
import { abortError, isFrameworkSignal } from './errors'
import { consumersOf, unlink } from './graph'
import { pin, timeOf } from './lifetime'
import type { Sequel } from './load'
import type { Cache, CacheEvent, Entry, EntryState, Load, LoadReason, Overlay } from './model'
import { publish } from './notify'
import { isBusy, isHeld, loaderOf } from './policy'
import { backoff } from './retry'
import { share } from './share'

/** How long mounts leave an entry alone after its second failure in a row. */
const FIRST_REST = 1000

/**
 * Ends whatever load is running, queued or paused, and says if there was one. The caller publishes:
 * a listener must not find a transition half done.
 */
export function abortLoad(entry: EntryState, successor?: Load): boolean {
  const { load } = entry
  const wasBusy = isBusy(entry)
  entry.load = successor
  entry.queued = entry.sequel = undefined
  entry.pauses = entry.answeredAt = 0
  if (load) {
    entry.settledAt = timeOf(entry.cache)
    entry.hasAborted = true
    // The invalidation that it had put off still stands.
    entry.invalid ||= !!load.followUp
    load.abort()
  }
  return wasBusy
}

/** Has an entry load at the end of this tick, if anyone wants its data. The caller publishes. */
export function queue(entry: EntryState, reason: LoadReason = 'invalidate', sequel?: Sequel): void {
  if (!loaderOf(entry) || entry.cache.session.isLocked) return
  entry.queued = reason
  entry.sequel ??= sequel
}

/** A load begins, in place of any other. */
export function begin(entry: EntryState, load: Load, isProbe?: boolean): void {
  const { pauses } = entry
  if (load.reason !== 'page') unlink(entry)
  abortLoad(entry, load)
  if (isProbe) entry.pauses = pauses
  entry.isDormant &&= false
  entry.mayBeReset &&= load.reason !== 'mount'
  publish(entry, { type: 'load', entry, reason: load.reason })
}

/** A reload must wait. The last optimistic update to end finds the entry invalid, and reloads it. */
export function deferRefetch(entry: EntryState): void {
  abortLoad(entry)
  entry.invalid = true
  // A poll that is held back must not be due again at once.
  entry.settledAt = timeOf(entry.cache)
  publish(entry, { type: 'invalidate', entry })
}

/** The current load is over, with data or an error. If it was outdated, one more follows. */
export function endLoad(entry: EntryState, load: Load): void {
  entry.load = undefined
  entry.pauses = 0
  if (load.reason !== 'page') {
    entry.askedAt = load.startedAt
    entry.answeredAt = ++entry.cache.clock
  }
  if (!load.followUp) return
  entry.invalid = true
  queue(entry, load.followUp, 'restart')
}

/** An attempt failed, and another will follow. */
export function retry(entry: EntryState, event: CacheEvent): void {
  entry.failedAttempts++
  entry.pauses = 0
  publish(entry, event)
}

/** The current load failed for good. The old data stays. `report` tells the app. */
export function fail(entry: EntryState, error: Error, report?: () => void): void {
  const { cache, load } = entry
  const now = (entry.settledAt = timeOf(cache))
  if (load) endLoad(entry, load)
  entry.error = error
  entry.failedAttempts++
  // The next visit must ask again whether it is to be sent elsewhere.
  if (++entry.failures > 1 && !isFrameworkSignal(error))
    entry.restUntil = now + backoff(FIRST_REST, entry.failures - 2)
  entry.version = ++cache.clock
  tellOfFailure(cache, () => {
    publish(entry, { type: 'error', entry, error }, error)
    report?.()
  })
}

/** Runs what tells the app of a failed load or stream, so that `clear` knows when it is the answer. */
export function tellOfFailure(cache: Cache, tell: () => void): void {
  cache.failedAt = Infinity
  tell()
  if (cache.failedAt > 0) cache.failedAt = timeOf(cache)
}

/** The current load got no reply while offline. Hooks wait for the network; awaiters get the error. */
export function pause(entry: EntryState, error: Error): void {
  entry.invalid ||= !!entry.load!.followUp
  entry.load = undefined
  entry.pauses++
  entry.settledAt = timeOf(entry.cache)
  if (++entry.failedAttempts > 1) entry.restUntil = entry.settledAt + FIRST_REST
  publish(entry, { type: 'pause', entry, error }, error)
}

/** Lets the next mount load a failing entry. */
export function endRest(entry: EntryState): void {
  entry.restUntil = 0
}

/** A hook is throwing to an error boundary, whose reset must load whatever has failed. */
export async function expectReset(cache: Cache): Promise<void> {
  // React repeats a render that throws, and that is no reset.
  await undefined
  for (const entry of cache.entries.values() as Iterable<EntryState>) entry.mayBeReset = true
}

/** Makes an entry stale for its next subscriber, and leaves its load alone. */
export function markStale(entry: EntryState): void {
  entry.invalid = true
}

/** Works out what subscribers see, after the base or the optimistic updates have changed. */
export function show(
  entry: EntryState,
  event: CacheEvent = { type: 'update', entry },
  arrival?: Arrival,
  hasRecovered?: boolean,
): void {
  const { base, data, overlay } = entry
  entry.data = overlay && base !== undefined ? share(data, overlay.apply(base)) : base
  if (entry.dependents && (hasRecovered || !Object.is(data, entry.data))) {
    invalidate(consumersOf(entry, event.type === 'success'), 'dependency')
  }
  publish(entry, event, undefined, arrival)
}

/** Gives an entry its optimistic updates, or takes the last away. Subscribers see that at `show`. */
export function setOverlay(entry: EntryState, overlay: Overlay | undefined): void {
  entry.overlay = overlay
  if (overlay) pin(entry)
}

/** Calls off a reload that optimistic updates now hold back, and says if there was one. */
export function holdReload(entry: EntryState): boolean {
  // reload ── write is sent ── reply
  // That reply may or may not include the write, so it is dropped and asked for again afterwards.
  const isHalted = isHeld(entry) && entry.load?.reason !== 'page' && abortLoad(entry)
  entry.invalid ||= isHalted
  return isHalted
}

/** What was built on an optimistic update has turned out true. */
export function confirmOptimistic(entry: EntryState): void {
  entry.isOptimistic = false
  show(entry)
}

/**
 * Entries, and all that were built on them, are out of date. Those in use reload at the end of
 * the tick, unless `isQuiet`. Returns them all.
 */
export function invalidate(
  entries: Entry[],
  reason: LoadReason = 'invalidate',
  isQuiet?: boolean,
): Set<Entry> {
  const named = new Set(entries)
  const all = new Set<EntryState>(entries)
  for (const entry of all) {
    if (entry.dependents) for (const consumer of consumersOf(entry)) all.add(consumer)
    const { load } = entry
    const why = named.has(entry) ? reason : 'dependency'
    entry.invalid = true
    entry.restUntil = entry.answeredAt = 0
    // load ── invalidate ── restart ── invalidate ── reply ── follow-up
    // The first reply may predate the change, so it is dropped. The second is kept, stale, or else
    // a busy feed would let none through.
    if (isQuiet) {
      if (load) load.isStale = true
    } else if (load?.sequel && why !== 'refetch') load.followUp ??= why
    else {
      const sequel = load ? 'restart' : entry.sequel
      abortLoad(entry)
      queue(entry, why, sequel)
    }
    publish(entry, { type: 'invalidate', entry })
  }
  return all
}

/** The load was called off. Hooks show their old data or go idle; awaiters get an AbortError. */
export function cancel(entry: EntryState): void {
  if (!isBusy(entry)) return
  abortLoad(entry)
  entry.error = undefined
  entry.restUntil = 0
  // A queued or paused load counts too.
  entry.hasAborted = true
  publish(entry, undefined, abortError())
}

/** The current load has nothing left to wait for, as its data has come another way. */
export function dropLoad(entry: EntryState): void {
  abortLoad(entry)
  entry.hasAborted = false
}
