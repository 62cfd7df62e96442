// Which of two values of a field is the newer. Times are on the cache's clock unless they say not.

import type { Write } from '../writes'
import { wallTime } from '../shared/clock'

/** The newest value of one field of an entity, and how it came about. */
export interface Field {
  value: unknown
  /** A load that began before this cannot change the field. */
  asOf: number
  /** When a load last changed it, or when the last write to speak of it was sent. */
  changedAt: number
  /** The rank of the last write whose edit changed it, or the time of the last `set` that did. */
  editedBy: number
  /** When that write ended, or that `set` was made. */
  editedAt: number
  /** Whether `value` is that write's edit, which the server has not repeated yet. */
  isOptimistic: boolean
  /** Whether another edit ended while that write was under way, so that its result may lack that. */
  isShared: boolean
  /** Whether only a private entry has told of `value`. */
  isPrivate: boolean
  /** When it was last heard of, by the wall clock: the only time that stored data carries. */
  heardAt: number
  /** When the last load to tell of it began, by the wall clock, which other tabs share. */
  askedAt: number
}

/** A way for values to arrive. Gives what changes beside the value, or nothing if that is too old. */
export type Origin = (field: Field, differs: boolean) => Partial<Field> | undefined

/** A field that nothing is known about. */
export function blankField(value: unknown): Field {
  return {
    value,
    asOf: 0,
    changedAt: 0,
    editedBy: 0,
    editedAt: 0,
    isOptimistic: false,
    isShared: false,
    isPrivate: false,
    heardAt: -Infinity,
    askedAt: -Infinity,
  }
}

/** Values that only fill gaps. */
export const fromNowhere: Origin = () => undefined

/** The reply to a load that began at `asOf`. */
export function fromLoad(asOf: number, now: number, heardAt = wallTime()): Origin {
  return (field, differs) =>
    asOf < field.asOf
      ? undefined
      : { asOf, changedAt: differs ? now : field.changedAt, isOptimistic: false, heardAt }
}

/** The same once a write has outdated it. It undoes no change that came while it was on its way. */
export function fromOutdatedLoad(asOf: number, now: number): Origin {
  const origin = fromLoad(asOf, now)
  return (field, differs) =>
    differs && asOf < field.changedAt ? undefined : origin(field, differs)
}

/** `origin`, telling `onDoubt` when it loses to a guess, which may have counted from an older value. */
export function doubting(origin: Origin, onDoubt: () => void): Origin {
  return (field, differs) => {
    const stamps = origin(field, differs)
    if (!stamps && differs && field.isOptimistic) onDoubt()
    return stamps
  }
}

/** `origin`, telling `onDoubt` when it replaces what was loaded here, which may have been asked for later. */
export function overruling(origin: Origin, onDoubt: () => void): Origin {
  return (field, differs) => {
    const stamps = origin(field, differs)
    if (stamps && differs && field.askedAt > -Infinity) onDoubt()
    return stamps
  }
}

/** `origin` for a load that began at `askedAt`. Another tab's loses to one that began later. */
export function dated(origin: Origin, askedAt: number, isForeign?: boolean): Origin {
  return (field, differs) => {
    const stamps = isForeign && askedAt < field.askedAt ? undefined : origin(field, differs)
    return stamps && { ...stamps, askedAt }
  }
}

/** `origin` for the data of a private entry. A value that was known to all stays so. */
export function privately(origin: Origin): Origin {
  return (field, differs) => {
    const stamps = origin(field, differs)
    return stamps && { ...stamps, isPrivate: differs || field.isPrivate }
  }
}

/** Data from storage, a server's page or another tab, loaded at `heardAt`. It outranks loads begun before `asOf`. */
export function fromElsewhere(heardAt: number, asOf: number, winsTies?: boolean): Origin {
  return (field) =>
    heardAt > field.heardAt || (winsTies && heardAt === field.heardAt)
      ? { isOptimistic: false, heardAt, asOf: Math.max(field.asOf, asOf) }
      : undefined
}

/** A `client.set`, which is newer than everything. */
export function fromSet(now: number): Origin {
  return () => ({ ...editStamps(now, now, now), isOptimistic: false })
}

/** How early a write's result can have been made. A server may repeat that of an earlier attempt. */
export function earliestResultOf({ id, sentAt = id, resultSince }: Write): number {
  return resultSince === undefined ? sentAt : id
}

/** The edit of a write that has just succeeded. Of two edits, that of the later write wins. */
export function fromEdit(write: Write, now: number, mayBeShared = false): Origin {
  const { id, rank, sentAt = id, delay } = write
  return (field) => {
    // The later edit was built on this one, and nothing heard so far is sure to include both.
    // A write that was put off lies over those that went before it.
    if (rank < field.editedBy && !delay)
      return { value: field.value, asOf: now, editedAt: now, isOptimistic: true }
    const isShared =
      mayBeShared ||
      (rank === field.editedBy ? field.isShared : field.editedAt > earliestResultOf(write))
    return { ...editStamps(rank, sentAt, now), isOptimistic: true, isShared }
  }
}

/** The edit of a write that succeeded earlier, worked out again now that one under it has ended. */
export function fromRevisedEdit(write: Write, now: number): Origin {
  return (field, differs) =>
    write.rank > field.editedBy || (write.rank === field.editedBy && field.isOptimistic)
      ? fromEdit(write, now)(field, differs)
      : undefined
}

/**
 * The result of a write. It is as of some moment between its sending and `now`, unless it repeats an
 * earlier attempt's. `onDoubt` hears of a value that may then be the older or the newer.
 */
export function fromResult(write: Write, now: number, onDoubt: () => void): Origin {
  const { id, rank, sentAt = id, resultSince = Infinity } = write
  return (field, differs) => {
    const isOwn = field.editedBy === rank
    // rename ──────────── reply
    //    tick off ──────────────── reply, perhaps with the old name
    const isContested = field.editedBy > rank || field.editedAt > sentAt
    const isOvertaken = field.asOf > sentAt && field.changedAt > sentAt
    if (isOwn ? field.isShared : isContested || isOvertaken) return undefined
    // write ── reply is lost ── load ── write again ── the first reply, repeated
    if (!isOwn && differs && field.heardAt > resultSince) return void onDoubt()
    // write ──────────────── reply
    //    load ── server has not applied the write yet ── reply
    // So what the write has changed outranks each load that began before its reply.
    const asOf = isOwn || differs ? now : Math.max(field.asOf, sentAt)
    return { asOf, changedAt: sentAt, isOptimistic: false, heardAt: wallTime() }
  }
}

function editStamps(editedBy: number, changedAt: number, now: number): Partial<Field> {
  return { asOf: now, changedAt, editedBy, editedAt: now, heardAt: wallTime() }
}
