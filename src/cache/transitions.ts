// What can happen to an entry's load and error. Data enters through admit.ts, and goes in forget.ts.

import { abortError, isFrameworkSignal } from './errors'
import type { CacheEvent } from './events'
import { consumersOf, unlink } from './graph'
import { pin, timeOf } from './lifetime'
import { Load, type LoadReason } from './load'
import type { Arrival, Cache, Entry, EntryState, Overlay } from './model'
import { publish } from './notify'
import { isBusy, isHeld, loaderOf } from './policy'
import { backoff } from './retry'
import type { ReloadOptions } from './settings'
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
  entry.queued = undefined
  entry.pauses = entry.answeredTick = 0
  if (load) {
    entry.settledAt = timeOf(entry.cache)
    entry.hasAborted = true
    load.abort()
  }
  return wasBusy
}

/** Has an entry load once more, if anyone wants its data. The caller publishes. */
export function queue(
  entry: EntryState,
  reason: LoadReason = 'invalidate',
  isFollowUp?: boolean,
): void {
  if (loaderOf(entry) && !entry.cache.session.isLocked) entry.queued = { reason, isFollowUp }
}

/** A load begins, in place of any other. */
export function begin(entry: EntryState, load: Load, isProbe?: boolean): void {
  const { pauses, queued } = entry
  if (load.reason !== 'page') unlink(entry)
  abortLoad(entry, load)
  // fetchNext() went first. The pending refetch runs after this page.
  if (load.reason === 'page') entry.queued = queued
  if (isProbe) entry.pauses = pauses
  entry.isDormant &&= false
  entry.mayBeReset &&= load.reason !== 'mount'
  publish(entry, { type: 'load', entry, reason: load.reason })
}

/** A reload must wait. The last optimistic update to end finds the entry outdated, and reloads it. */
export function deferRefetch(entry: EntryState): void {
  abortLoad(entry)
  markStale(entry)
  // A poll that is held back must not be due again at once.
  entry.settledAt = timeOf(entry.cache)
  publish(entry, { type: 'invalidate', entry })
}

/** The current load is over, with data or an error. */
export function endLoad(entry: EntryState, load: Load): void {
  entry.load = undefined
  entry.pauses = 0
  if (load.reason !== 'page') {
    entry.askedTick = load.startTick
    entry.answeredTick = ++entry.cache.clock
  }
}

/** An attempt failed, and another will follow. */
export function retry(entry: EntryState, event: CacheEvent): void {
  entry.failures = { ...entry.failures, attempts: entry.failures.attempts + 1 }
  entry.pauses = 0
  publish(entry, event)
}

/** The current load failed for good. The old data stays. `report` tells the app. */
export function fail(entry: EntryState, error: Error, report?: () => void): void {
  const { cache, load } = entry
  const now = (entry.settledAt = timeOf(cache))
  if (load) endLoad(entry, load)
  entry.error = error
  endRecheck(entry)
  const { loads, attempts } = entry.failures
  // After a redirect, the next visit must ask again whether it is to be sent elsewhere.
  const restUntil = loads && !isFrameworkSignal(error) ? now + backoff(FIRST_REST, loads - 1) : 0
  entry.failures = { loads: loads + 1, attempts: attempts + 1, restUntil }
  tellOfFailure(cache, () => {
    publish(entry, { type: 'error', entry, error }, error)
    report?.()
  })
}

/** Runs what tells the app of a failure, so that `clear` knows when it is the answer. */
export function tellOfFailure(cache: Cache, tell: () => void): void {
  cache.failedAt = Infinity
  tell()
  if (cache.failedAt > 0) cache.failedAt = timeOf(cache)
}

/** The current load got no reply while offline. Hooks wait for the network; awaiters get the error. */
export function pause(entry: EntryState, error: Error): void {
  const { loads, attempts } = entry.failures
  entry.load = entry.queued = undefined
  entry.pauses++
  entry.settledAt = timeOf(entry.cache)
  entry.failures = {
    loads,
    attempts: attempts + 1,
    restUntil: attempts && entry.settledAt + FIRST_REST,
  }
  publish(entry, { type: 'pause', entry, error }, error)
}

/** Lets the next mount load a failing entry. */
export function endRest(entry: EntryState): void {
  if (entry.failures.restUntil) entry.failures = { ...entry.failures, restUntil: 0 }
}

/** A hook is throwing to an error boundary, whose reset must load whatever has failed. */
export async function expectReset(cache: Cache): Promise<void> {
  // React repeats a render that throws, and that is no reset.
  await undefined
  for (const entry of cache.entries.values() as Iterable<EntryState>) entry.mayBeReset = true
}

/** An entry's data is stale. The reply of a load under way is not. */
export function markStale(entry: EntryState): void {
  entry.origin = { ...entry.origin, startTick: -1 }
}

/** An entry's data is stale, and so is the reply of a load under way. */
export function markOutdated(entry: EntryState): void {
  entry.outdatedTick = ++entry.cache.clock
}

/** The same, for data that is a guess. The caller plans its refetch. */
export function markGuess(entry: EntryState): void {
  markOutdated(entry)
  entry.recheck ??= { count: 0 }
}

/** No further refetch is to follow an entry's guess. */
export function endRecheck(entry: EntryState): void {
  entry.recheck?.stopTimer?.()
  entry.recheck &&= undefined
}

/** An edit is about to be made, which the reply of a load under way may or may not include. */
export function noteEdit({ load, base }: Entry): void {
  if (load) load.beforeEdits ??= { base }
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
    invalidate(consumersOf(entry, event.type === 'success'), { reason: 'dependency' })
  }
  publish(entry, event, undefined, arrival)
}

/** Gives an entry its optimistic updates, or takes the last away. Subscribers see that at `show`. */
export function setOverlay(entry: EntryState, overlay: Overlay | undefined): void {
  entry.overlay = overlay
  if (overlay) pin(entry)
}

/** Calls off a reload that optimistic updates now hold back, and says if there was one. */
export function holdRefetch(entry: EntryState): boolean {
  // reload ── write is sent ── reply
  // That reply may or may not include the write, so it is dropped and asked for again afterwards.
  const isAborted = isHeld(entry) && entry.load?.reason !== 'page' && abortLoad(entry)
  if (isAborted) markStale(entry)
  return isAborted
}

/** What was built on an optimistic update has turned out true. */
export function confirmOptimistic(entry: EntryState): void {
  entry.origin = { ...entry.origin, isOptimistic: false }
  show(entry)
}

/**
 * Entries, and all that were built on them, are out of date. Those in use reload at the end of
 * the tick, unless `reload` is false. Returns them all.
 */
export function invalidate(
  entries: Entry[],
  { reason = 'invalidate', reload }: ReloadOptions & { reason?: LoadReason } = {},
): Set<Entry> {
  const named = new Set(entries)
  const all = new Set<EntryState>(entries)
  for (const entry of all) {
    if (entry.dependents) for (const consumer of consumersOf(entry)) all.add(consumer)
    const { load, queued } = entry
    const why = named.has(entry) ? reason : 'dependency'
    markOutdated(entry)
    endRest(entry)
    entry.answeredTick = 0
    // load ── invalidate ── restart ── invalidate ── reply ── follow-up
    // The first reply may predate the change, so it is dropped. The second is kept, stale, or else
    // a busy feed would let none through.
    if (reload === false) endRecheck(entry)
    else {
      if (!load?.isFollowUp || why === 'refetch') abortLoad(entry)
      queue(entry, why, !!load || queued?.isFollowUp)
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
  endRest(entry)
  endRecheck(entry)
  // A queued or paused load counts too.
  entry.hasAborted = true
  publish(entry, undefined, abortError())
}

/** The current load has nothing left to wait for, as its data has come another way. */
export function dropLoad(entry: EntryState): void {
  abortLoad(entry)
  entry.hasAborted = false
}
