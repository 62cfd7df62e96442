// The one way for data into an entry.

import { wallTime } from '../shared/clock'
import { readsOptimistic } from './graph'
import { timeOf } from './lifetime'
import { merge } from './merge'
import { NO_FAILURES, type Arrival, type EntryState } from './model'
import { isOutdated } from './policy'
import { planRecheck } from './recheck'
import { isOpen } from './session'
import { isEqual, share } from './share'
import { abortLoad, endLoad, markGuess, markStale, noteEdit, queue, show } from './transitions'

/** Puts data into an entry, unless its session is over. The caller retires an unused entry. */
export function admit(entry: EntryState, data: unknown, arrival: Arrival): void {
  const { kind, session, silent, updatedAt } = arrival
  if (!isOpen(session)) return
  const { cache, error } = entry
  let taken = data
  for (const { transform } of cache.plugins) if (transform) taken = transform(entry, taken, arrival)

  if (kind === 'reply') takeReply(entry, taken, arrival, data)
  else if (kind === 'value') takeValue(entry, taken, arrival)
  else if (kind === 'edit') takeEdit(entry, taken, arrival)
  else takeCopy(entry, taken, arrival)

  if (!silent) entry.error = undefined
  const isSet = !silent && (kind === 'edit' || (kind === 'value' && !updatedAt))
  const type = kind === 'reply' ? 'success' : isSet ? 'set' : 'update'
  show(entry, { type, entry }, arrival, !!error && !silent)
  planRecheck(entry)
}

/** `sent` is the reply before any plug-in's `transform`. */
function takeReply(entry: EntryState, reply: unknown, arrival: Arrival, sent: unknown): void {
  const { base, settledAt } = entry
  const load = entry.load!
  const { beforeEdits, startTick, reason } = load
  endLoad(entry, load)
  if (reason === 'page') {
    // The other pages keep their identity and their edits, and are no fresher.
    entry.base = reply
    entry.origin = { ...entry.origin, source: arrival.source, loaded: arrival.unedited ?? reply }
    entry.failures = NO_FAILURES
    if (beforeEdits) markGuess(entry)
    return
  }

  replace(entry, reply, arrival)
  entry.origin = {
    source: arrival.source,
    loaded: entry.base,
    startTick,
    fingerprint: reply === sent ? load.fingerprint : undefined,
    builtOn: entry.sources,
    // An outdated load may have read an optimistic update that has been undone since.
    isOptimistic: readsOptimistic(entry.sources) || (!!entry.queued && load.hasReadOptimistic),
  }
  // A refetch that a source caused took its other sources as fresh, so it does not count as a poll.
  if (reason === 'dependency') entry.settledAt = settledAt
  if (!beforeEdits) return

  // load ── edit ── reply
  // Only a reply with no news is sure to lack the edit. With any other, the result is a guess.
  if (!beforeEdits.areLost && isEqual(beforeEdits.base, sent)) entry.base = base
  else {
    entry.base = share(entry.data, merge(beforeEdits.base, base, entry.base))
    markGuess(entry)
  }
}

function takeValue(entry: EntryState, value: unknown, arrival: Arrival): void {
  // invalidate ── refetch ──✕ set
  // The set does not answer the invalidation, so the refetch that it displaced starts over.
  if (abortLoad(entry) && (arrival.stale ?? isOutdated(entry))) queue(entry)
  replace(entry, value, arrival)
  entry.origin = { ...entry.origin, isOptimistic: false }
}

function takeEdit(entry: EntryState, edited: unknown, arrival: Arrival): void {
  if (!arrival.isOrdered) noteEdit(entry)
  entry.base = share(entry.data, edited)
  if (arrival.updatedAt || !entry.updatedAt) stamp(entry, arrival)
  // The error goes, but the load that failed is still owed.
  if (arrival.stale || (entry.error && !arrival.silent)) markStale(entry)
}

function takeCopy(entry: EntryState, copy: unknown, arrival: Arrival): void {
  replace(entry, copy, arrival)
  // The copy is no edit, so the reply is not to be merged with what differs in it.
  if (entry.load?.beforeEdits) entry.load.beforeEdits = { base: entry.base, areLost: true }
  // Optimistic updates now have data to show on, so a reply that may include them is dropped.
  if (entry.overlay?.holdsRefetches() && abortLoad(entry)) markStale(entry)
}

function replace(entry: EntryState, data: unknown, arrival: Arrival): void {
  const { source, unedited, silent, stale } = arrival
  const { builtOn, isOptimistic } = entry.origin
  const startTick = stale ? -1 : stale === false ? ++entry.cache.clock : entry.origin.startTick
  entry.base = share(entry.data, data)
  entry.origin = {
    source,
    isSilent: silent,
    loaded: unedited ?? entry.base,
    startTick,
    builtOn,
    isOptimistic,
  }
  if (!silent) entry.failures = NO_FAILURES
  stamp(entry, arrival)
}

/** Notes when the data was loaded, which is also when the wait for the next poll begins. */
function stamp(entry: EntryState, { updatedAt, silent }: Arrival): void {
  const now = wallTime()
  entry.updatedAt = updatedAt ?? now
  if (!silent) entry.settledAt = timeOf(entry.cache) - (now - entry.updatedAt)
}
