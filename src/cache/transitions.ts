// Everything that can happen to an entry's data, error and load.

import { abortError } from './errors'
import { consumersOf, readsGuess, unlink } from './graph'
import { retire } from './lifetime'
import type { Cache, CacheEvent, Entry, Load, LoadReason } from './model'
import { emit, publish } from './notify'
import { isBusy } from './policy'
import { share } from './share'

/**
 * Ends whatever load is running, queued or paused, and says if there was one. The caller publishes:
 * a listener must not find a transition half done.
 */
export function halt(entry: Entry, successor?: Load): boolean {
  const { load } = entry
  const wasBusy = isBusy(entry)
  entry.load = successor
  entry.queued = undefined
  entry.paused = false
  entry.answeredAt = 0
  if (load) {
    entry.settledAt = Date.now()
    entry.hasAborted = true
    load.abort()
  }
  return wasBusy
}

/** A load begins, in place of any other. */
export function begin(entry: Entry, load: Load): void {
  if (load.reason !== 'page') unlink(entry)
  halt(entry, load)
  publish(entry, { type: 'load', entry, reason: load.reason })
}

/** The current load brought data. */
export function succeed(entry: Entry, data: unknown): void {
  const { startedAt, reason } = entry.load!
  const { settledAt } = entry
  entry.isGuess = readsGuess(entry)
  entry.load = undefined
  entry.invalid = false
  entry.answeredAt = ++entry.cache.clock
  receive(entry, data, 'success', startedAt)
  // It took its other sources as fresh, so it does not count as a poll.
  if (reason === 'dependency') entry.settledAt = settledAt
}

/** The current load brought one more page. The others are no fresher, and keep their identity. */
export function extend(entry: Entry, data: unknown): void {
  const { cache, load } = entry
  entry.load = undefined
  entry.base = cache.intake ? cache.intake(entry, data, load!.startedAt) : data
  entry.error = undefined
  entry.failures = 0
  entry.version = ++cache.clock
  show(entry, { type: 'success', entry })
}

/** The current load failed for good. The old data stays. */
export function fail(entry: Entry, error: Error): void {
  entry.load = undefined
  entry.error = error
  entry.failures++
  entry.version = entry.answeredAt = ++entry.cache.clock
  entry.settledAt = Date.now()
  publish(entry, { type: 'error', entry, error }, error)
}

/** The current load failed while offline. Hooks wait for the network; awaiters get the error. */
export function pause(entry: Entry, error: Error): void {
  entry.load = undefined
  entry.paused = true
  publish(entry, { type: 'pause', entry, error }, error)
}

/** Data was set by hand. It is newer than any reply on its way. */
export function set(entry: Entry, data: unknown): void {
  // invalidate ── reload ──✕ set
  // The set does not answer the invalidation, so the reload that it displaced starts over.
  if (halt(entry) && entry.invalid) entry.queued = 'invalidate'
  entry.isGuess = false
  receive(entry, data, 'set', ++entry.cache.clock)
}

/** New data replaces the old, and any error. A load under way goes on. */
export function receive(
  entry: Entry,
  data: unknown,
  type: 'success' | 'set' | 'update',
  asOf: number,
  updatedAt = Date.now(),
): void {
  const { cache, error } = entry
  entry.base = share(entry.data, cache.intake ? cache.intake(entry, data, asOf) : data)
  entry.error = undefined
  entry.failures = 0
  entry.version = ++cache.clock
  entry.updatedAt = entry.settledAt = updatedAt
  show(entry, { type, entry }, !!error)
}

/** Works out what readers see, after the base or the optimistic edits have changed. */
export function show(entry: Entry, event: CacheEvent, hasRecovered?: boolean): void {
  const { base, data, overlay } = entry
  entry.data = overlay && base !== undefined ? share(data, overlay(base)) : base
  if (entry.dependents && (hasRecovered || !Object.is(data, entry.data))) {
    invalidate(consumersOf(entry, event.type === 'success'), 'dependency')
  }
  publish(entry, event)
}

/**
 * Entries, and all that were built on them, are out of date. Those in use reload at the end of
 * the tick. Returns them all.
 */
export function invalidate(entries: Entry[], reason: LoadReason = 'invalidate'): Set<Entry> {
  const named = new Set(entries)
  const all = new Set(entries)
  for (const entry of all) {
    if (entry.dependents) for (const consumer of consumersOf(entry)) all.add(consumer)
    // load ── invalidate ── reply
    // That reply may predate the change, so it must not land as fresh.
    halt(entry)
    entry.invalid = true
    if (entry.readers.size) entry.queued = named.has(entry) ? reason : 'dependency'
    publish(entry, { type: 'invalidate', entry })
  }
  return all
}

/** The load was called off. Hooks show their old data or go idle; awaiters get an AbortError. */
export function cancel(entry: Entry): void {
  if (!isBusy(entry)) return
  halt(entry)
  entry.error = undefined
  // A queued or paused load counts too.
  entry.hasAborted = true
  publish(entry, undefined, abortError())
}

/** An entry loses all that it knew. Unless `isQuiet`, mounted hooks load it again. */
function wipe(entry: Entry, event?: CacheEvent, isQuiet?: boolean): void {
  halt(entry)
  unlink(entry)
  entry.base = entry.data = entry.error = entry.updatedAt = entry.served = undefined
  entry.restored = entry.merged = entry.isGuess = undefined
  entry.failures = entry.version = 0
  entry.invalid = false
  if (!isQuiet && entry.readers.size) entry.queued = 'reset'
  publish(entry, event, abortError())
  retire(entry)
}

/** Entries are forgotten, which puts those built on them out of date. */
export function remove(entries: Entry[]): void {
  for (const entry of new Set(entries)) {
    invalidate([...(entry.dependents?.keys() ?? [])], 'dependency')
    wipe(entry, { type: 'remove', entry })
  }
}

/** Everything is forgotten, pending optimistic edits included. With `isQuiet` nothing reloads. */
export function clear(cache: Cache, isQuiet?: boolean): void {
  cache.clearedAt = ++cache.clock
  cache.isClearQuiet = isQuiet
  for (const entry of [...cache.entries.values()]) {
    entry.overlay = undefined
    wipe(entry, undefined, isQuiet)
  }
  emit(cache, { type: 'clear' })
}
