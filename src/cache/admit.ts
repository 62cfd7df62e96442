// The one way for data into an entry. Whose it may be, whether it outranks a load under way, and
// how fresh it is are all decided here.

import { wallTime } from '../shared/clock'
import { readsOptimistic } from './graph'
import { timeOf } from './lifetime'
import { merge } from './merge'
import type { Entry, EntryState, Load } from './model'
import { guard } from './notify'
import { isOpen, type Session } from './session'
import { share } from './share'
import { endLoad, abortLoad, queue, show } from './transitions'

/** Where data comes from. `server` is a server's render. */
export type Origin = 'load' | 'set' | 'stream' | 'write' | 'entity' | 'server' | 'storage' | 'tab'

/** What is known about data on its way in. */
export interface Arrival {
  readonly origin: Origin
  /** The session for which it was loaded or made. */
  readonly session: Session
  /** The cache's clock when it was asked for or made; 0 if that is unknown. */
  readonly asOf: number
  /**
   * How it relates to what the entry has.
   *
   * - `reply`: it ends the current load.
   * - `value`: a whole new truth, which outranks that load.
   * - `edit`: a change to what is there, which is merged with that load's reply.
   * - `copy`: what was loaded elsewhere at another time. That load goes on.
   */
  readonly kind: 'reply' | 'value' | 'edit' | 'copy'
  /** When it was loaded, by the wall clock. Default: now, and for an edit no change. */
  readonly updatedAt?: number
  /** If another tab has loaded it: when that load began, by the wall clock. */
  readonly askedAt?: number
  /** Whether it is known to be stale, or with `false` to be newer than any invalidation. */
  readonly invalid?: boolean
  /** If the data has been edited since it was loaded: what it was before. */
  readonly unedited?: unknown
}

/** How many edits during one load are compared with its reply one by one. */
const MAX_EDITS = 16

/** Puts data into an entry, unless its session is over. The caller retires an unused entry. */
export function admit(entry: EntryState, data: unknown, arrival: Arrival): void {
  const { origin, kind, session } = arrival
  if (!isOpen(session)) return
  const { cache, load, error } = entry
  const isPage = kind === 'reply' && load!.reason === 'page'
  const isEdit = kind === 'edit'
  // An entity's or a write's edit says nothing of the rest, unless the server has confirmed it.
  const isSet = isEdit
    ? origin !== 'entity' && (origin !== 'write' || !!arrival.updatedAt)
    : kind === 'value' && !arrival.updatedAt
  const take = (): unknown => (cache.intake ? cache.intake(entry, data, arrival) : data)

  if (kind === 'reply') endReply(entry, load!)
  // invalidate ── reload ──✕ set
  // The set does not answer the invalidation, so the reload that it displaced starts over.
  else if (kind === 'value' && abortLoad(entry) && (arrival.invalid ?? entry.invalid)) queue(entry)
  // A page is added to the data as it is then, and entities keep an order of their own.
  else if (isEdit && load && load.reason !== 'page' && origin !== 'entity') {
    load.edited = [...(load.edited ?? []), entry.base].slice(0, MAX_EDITS)
  }

  let base = take()
  const isVerbatim = kind === 'reply' && base === data && !load!.edited
  entry.fingerprint = isVerbatim ? load!.fingerprint : undefined
  // The other pages keep their identity, and are no fresher.
  if (!isPage) base = share(entry.data, base)
  if (!isEdit) {
    entry.loaded = arrival.unedited ?? base
    entry.origin = origin
    entry.builtOn = kind === 'reply' ? entry.sources : entry.builtOn
  }
  if (kind === 'reply' && load!.edited) base = withEdits(entry, load!, base, data)
  entry.base = base

  if (!isPage && (!isEdit || arrival.updatedAt || !entry.updatedAt)) stamp(entry, arrival, load)
  if (kind === 'value') entry.isOptimistic = false
  entry.invalid = (arrival.invalid ?? entry.invalid) || isInDoubt(entry, arrival)

  // Stored data answers no load, so an error stays.
  if (isEdit ? isSet : origin !== 'storage') {
    entry.invalid ||= isEdit && !!error
    entry.error = undefined
    if (!isEdit) entry.failures = entry.failedAttempts = entry.restUntil = 0
  }
  if (origin !== 'entity') entry.version = ++cache.clock
  // Now that optimistic updates have data to show on, a reply that may include them is dropped.
  if (kind === 'copy' && entry.overlay?.holdsReloads() && abortLoad(entry)) entry.invalid = true

  const type = kind === 'reply' ? 'success' : isSet ? 'set' : 'update'
  show(entry, { type, entry }, arrival, !!error && !entry.error)
}

/** The load is over. Unless something has outdated it meanwhile, its reply is fresh. */
function endReply(entry: EntryState, load: Load): void {
  if (load.reason !== 'page') {
    // An outdated load may have read an optimistic update that has been undone since.
    entry.isOptimistic = readsOptimistic(entry) || !!(load.followUp && load.hasReadOptimistic)
    entry.invalid = !!load.isStale
  }
  endLoad(entry, load)
}

/** A reply with the edits that were made while it was on its way. `sent` is it before `intake`. */
function withEdits(entry: EntryState, load: Load, reply: unknown, sent: unknown): unknown {
  const { cache, base } = entry
  const versions = load.edited!
  const merged = guard(cache, () => merge(versions[0], base, reply))
  const asSent = sent === reply ? merged : guard(cache, () => merge(versions[0], base, sent))
  if (!asSent || asSent.hasConflict || mayUndoEdit(versions, base, asSent.data)) {
    entry.invalid = true
    // Once: on a busy feed every reply would conflict.
    if (load.sequel !== 'recheck') queue(entry, 'invalidate', 'recheck')
  }
  return share(entry.data, merged ? merged.data : reply)
}

/**
 * Whether a reply's news may be older than an edit that left no trace for the merge: one that
 * found its value there already, or one that took back an earlier edit.
 */
function mayUndoEdit(versions: unknown[], edited: unknown, merged: unknown): boolean {
  const differs = (data: unknown): boolean => share(data, merged) !== data
  return (
    differs(edited) &&
    (versions.length === MAX_EDITS ||
      new Set([...versions, edited]).size <= versions.length ||
      versions.slice(1).some((version) => differs(merge(version, edited, merged).data)))
  )
}

/** Notes when the data was loaded, which is also when the wait for the next poll begins. */
function stamp(entry: EntryState, arrival: Arrival, load: Load | undefined): void {
  const now = wallTime()
  entry.updatedAt = arrival.updatedAt ?? now
  // A reload that a source caused took its other sources as fresh, so it does not count as a poll.
  const isKnockOn = arrival.kind === 'reply' && load!.reason === 'dependency'
  if (arrival.origin === 'storage' || isKnockOn) return
  entry.settledAt = timeOf(entry.cache) - (now - entry.updatedAt)
}

/** Whether the order of the data against an invalidation or a write is unknown. */
function isInDoubt(entry: Entry, { origin, session: { changes } }: Arrival): boolean {
  // An entry that was only in storage may hold whatever a write or an updater has changed.
  if (origin === 'storage') return changes.length > 0 || !!entry.cache.missedAt
  if (origin === 'server') return changes.some((test) => guard(entry.cache, () => test(entry)))
  // like ── the server pushes the new count ── reply
  // The data may include the pending write, whose edit then counts twice until the entry reloads.
  return (origin === 'set' || origin === 'stream' || origin === 'tab') && !!entry.overlay
}
