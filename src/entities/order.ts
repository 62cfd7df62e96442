// Which of two values of a field is the newer. Where nothing tells, the likelier one shows, and the
// queries that hold it refetch.

import type { Entry } from '../cache'
import { wallTime } from '../shared/clock'
import type { Write } from '../writes'

/** The newest value of one field of an entity, and how it came about. */
export interface Field {
  value: unknown
  /** A load that began before this cannot change the field. */
  asOfTick: number
  /** When a load last changed it, or when the last write to speak of it was sent. */
  changedTick: number
  /** The rank of the last write whose edit changed it, or the time of the last `set` that did. */
  editedBy: number
  /** When that write ended, or that `set` was made. */
  editedTick: number
  /** Whether `value` is that write's edit, which the server has not repeated yet. */
  isOptimistic: boolean
  /** Whether only a private entry has told of `value`. */
  isPrivate: boolean
  /** When it was last heard of: the only time that stored data carries. */
  heardAt: number
  /** When the last load to tell of it began, in this tab or another. */
  askedAt: number
}

/** A way for values to arrive. */
export interface Origin {
  /** What changes beside the value, or nothing if the value is too old. */
  stamp(field: Field, differs: boolean): Partial<Field> | undefined
  /** Whether nothing tells if the field is right once the value has come. */
  isUnordered?(field: Field, differs: boolean): boolean
  /** The one entry that then refetches. Default: all that hold the entity. */
  readonly entry?: Entry
}

/** A field that nothing is known about. */
export function blankField(value: unknown): Field {
  return {
    value,
    asOfTick: 0,
    changedTick: 0,
    editedBy: 0,
    editedTick: 0,
    isOptimistic: false,
    isPrivate: false,
    heardAt: -Infinity,
    askedAt: -Infinity,
  }
}

/** A time by the wall clock. One from before that was set back is older than anything since. */
function known(time: number, now: number): number {
  return time > now ? -Infinity : time
}

/** Values that only fill gaps. */
export const fromNowhere: Origin = { stamp: () => undefined }

/** When a load began. One is outdated once a write that edits its entry has succeeded. */
export interface LoadStart {
  readonly startTick: number
  readonly askedAt: number
  isOutdated?: boolean
}

/** A load's reply. Of two, the one that was asked for later wins. */
export function fromLoad(load: LoadStart, now: number, heardAt = wallTime()): Origin {
  const { startTick, askedAt, isOutdated } = load
  return {
    stamp(field, differs) {
      const isOlder = startTick < field.asOfTick || askedAt < known(field.askedAt, heardAt)
      // An outdated reply undoes no change that came while it was on its way.
      if (isOlder || (isOutdated && differs && startTick < field.changedTick)) return undefined
      const changedTick = differs ? now : field.changedTick
      return { asOfTick: startTick, changedTick, isOptimistic: false, heardAt, askedAt }
    },
    // load ── edit ── reply
    // Even the same value proves nothing: the reply's one more like may be someone else's.
    isUnordered: (field) => field.editedTick > startTick,
  }
}

/** `origin` for the data of a private entry. A value that was known to all stays so. */
export function privately(origin: Origin): Origin {
  return {
    ...origin,
    stamp(field, differs) {
      const stamps = origin.stamp(field, differs)
      return stamps && { ...stamps, isPrivate: differs || field.isPrivate }
    },
  }
}

/** Whether what was loaded at `heardAt` came after all that is known of a field. */
function cameLater(heardAt: number, field: Field): boolean {
  return heardAt > known(field.heardAt, Math.max(wallTime(), heardAt))
}

/** What a server's page has brought. */
export function fromElsewhere(heardAt: number): Origin {
  return {
    stamp: (field) => (cameLater(heardAt, field) ? { isOptimistic: false, heardAt } : undefined),
  }
}

/** Stored data. It is dated by when it came, however slowly, so a load made here may be the newer. */
export function fromStorage(heardAt: number): Origin {
  const { stamp } = fromElsewhere(heardAt)
  const isLoadedHere = (field: Field): boolean => field.askedAt > -Infinity
  return {
    stamp: (field, differs) => (isLoadedHere(field) ? undefined : stamp(field, differs)),
    isUnordered: (field, differs) => differs && isLoadedHere(field) && cameLater(heardAt, field),
  }
}

/** Another tab's load. Of two, the one that was asked for later wins. */
export function fromTab(askedAt: number, heardAt: number): Origin {
  const now = wallTime()
  return {
    stamp: (field) =>
      askedAt >= known(field.askedAt, now) &&
      (askedAt >= known(field.heardAt, now) || !field.editedTick)
        ? { isOptimistic: false, heardAt, askedAt }
        : undefined,
    // Its load has overlapped an edit here.
    isUnordered: (field, differs) =>
      differs && !!field.editedTick && askedAt < field.heardAt && heardAt >= field.askedAt,
  }
}

/** A `client.set`, which is newer than everything. */
export function fromSet(now: number): Origin {
  return { stamp: () => ({ ...editStamps(now, now, now), isOptimistic: false }) }
}

/** The edit of a write that has just succeeded. Of two edits, that of the later write wins. */
export function fromEdit({ id, rank, sentTick = id, delay }: Write, now: number): Origin {
  return {
    stamp: (field) =>
      // A later write's edit was built on this one. A write that was put off lies over those before
      // it, and any write over a `set`, whose rank is its time.
      rank < field.editedBy && field.editedBy !== field.editedTick && !delay
        ? { value: field.value, asOfTick: now, editedTick: now, isOptimistic: true }
        : { ...editStamps(rank, sentTick, now), isOptimistic: true },
  }
}

/** The edit of a write that succeeded earlier, worked out again now that one under it has ended. */
export function fromRevisedEdit(write: Write, now: number): Origin {
  return {
    stamp: (field, differs) =>
      write.rank > field.editedBy ||
      (write.rank === field.editedBy && field.isOptimistic && differs)
        ? fromEdit(write, now).stamp(field, differs)
        : undefined,
  }
}

/**
 * The result of a write. It is as of some moment between its sending and `now`, unless it repeats an
 * earlier attempt's. `isContested` says that another edit of the entity has overlapped it.
 */
export function fromResult(write: Write, now: number, isContested: boolean): Origin {
  const { id, rank, sentTick = id, resultSince = Infinity } = write
  // rename ──────────── reply
  //    tick off ──────────────── reply, perhaps with the old name
  const isUnordered = (field: Field): boolean =>
    isContested ||
    (field.editedBy !== rank &&
      (field.editedBy > rank ||
        field.editedTick > sentTick ||
        (field.asOfTick > sentTick && field.changedTick > sentTick) ||
        field.heardAt > resultSince))
  return {
    isUnordered: (field, differs) => differs && isUnordered(field),
    stamp(field, differs) {
      // The first word of a field is the best guess, and puts the loads under way in doubt.
      if (isUnordered(field))
        return field.heardAt > -Infinity ? undefined : editStamps(0, sentTick, now)
      // write ──────────────── reply
      //    load ── server has not applied the write yet ── reply
      // So what the write has changed outranks each load that began before its reply.
      const asOfTick = field.editedBy === rank || differs ? now : Math.max(field.asOfTick, sentTick)
      return { asOfTick, changedTick: sentTick, isOptimistic: false, heardAt: wallTime() }
    },
  }
}

function editStamps(editedBy: number, changedTick: number, now: number): Partial<Field> {
  return { asOfTick: now, changedTick, editedBy, editedTick: now, heardAt: wallTime() }
}
