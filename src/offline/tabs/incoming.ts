import {
  admit,
  hash,
  invalidate,
  isBusy,
  isHeld,
  isPending,
  markStale,
  merge,
  noteChange,
  retire,
  share,
  startSession,
  type Arrival,
  type Cache,
  type Entry,
} from '../../cache'
import { openSnapshot, streamsOf } from '../../client'
import { sharedOf } from '../common'
import {
  cursorsOf,
  digestOf,
  type ClearMessage,
  type DataMessage,
  type InvalidateMessage,
  type TabMessage,
} from './messages'
import { isAfter, type Order, type Stamp } from './order'
import type { WaitingPolls } from './polls'
import { find } from './selectors'

/** Makes the function that applies another tab's message to this tab's cache. */
export function createReceiver(
  cache: Cache,
  order: Order,
  waitingPolls: WaitingPolls,
): (message: TabMessage) => void {
  const shared = sharedOf(cache)
  /** The cache's clock at the last edit from another tab. */
  let editedAt = 0

  function isNews(entry: Entry, { at }: DataMessage): boolean {
    const { dataAt, invalidAt } = order.historyOf(entry)
    // Restored or hydrated data has no stamp.
    const known = dataAt ?? { time: (entry.updatedAt ?? 0) * 1000, tab: '' }
    return isAfter(at, known) && isAfter(at, invalidAt)
  }

  function isAfterEveryLoad(at: Stamp): boolean {
    for (const entry of order.loading) {
      if (!entry.load) order.loading.delete(entry)
      else if (!isAfter(at, order.historyOf(entry).loadAt)) return false
    }
    return true
  }

  /** Whether an invalidation is answered already. One write may bring several, in turn. */
  function isReloadingSince(at: Stamp, entry: Entry): boolean {
    const { loadWallTime = 0 } = order.historyOf(entry)
    // What is built on other queries may have taken older data from them.
    const isReload =
      entry.invalid && !entry.sources && /^(invalidate|load)$/.test(entry.load?.reason ?? '')
    // Through entities, an edit of any entry may outrank this one's reply.
    return isReload && loadWallTime * 1000 > at.time && entry.load!.startedAt > editedAt
  }

  /** Whether a message is for this tab: of its user, and of the session that it is in. */
  function isWanted(message: DataMessage | InvalidateMessage): boolean {
    const { clearedAt } = order
    const { user } = cache.session
    const isData = message.type !== 'invalidate'
    if (message.user !== user && (isData || message.user !== undefined)) return false
    if (streamsOf(cache).followed().map(digestOf).includes(message.stream!)) return false
    // It may predate the last clear, or hold data from a tab that had not heard of that.
    return (
      !clearedAt ||
      (isAfter(message.at, clearedAt) && !(isData && isAfter(clearedAt, message.since)))
    )
  }

  /** Whether an entry's first data may lack a write or an updater that found nothing here to edit. */
  function mayLackChange(entry: Entry, { type, at, entry: snapshot }: DataMessage): boolean {
    const loadedAt = type === 'load' ? at.time : snapshot.updatedAt * 1000
    const changedAt = Math.max(order.wroteAt?.time ?? 0, (cache.missedAt ?? 0) * 1000)
    return entry.base === undefined && loadedAt < changedAt
  }

  function put(entry: Entry, data: unknown, how: Omit<Arrival, 'origin' | 'session'>): void {
    admit(entry, data, { origin: 'tab', session: cache.session, ...how })
  }

  function invalidateAsOf(at: Stamp, entries: Entry[]): void {
    for (const entry of invalidate(entries)) {
      const history = order.historyOf(entry)
      if (isAfter(at, history.invalidAt)) history.invalidAt = at
    }
  }

  /** Makes another tab's edit on this tab's data. Making it twice changes nothing more. */
  function takeEdit(entry: Entry, message: DataMessage): void {
    const { at, before, writtenAt, entry: snapshot, isDerived, unedited } = message
    const history = order.historyOf(entry)
    if (!isAfter(at, history.wholeAt)) return
    if (entry.base === undefined) {
      const invalid =
        entry.invalid || snapshot.invalid || isDerived || mayLackChange(entry, message)
      put(entry, before, {
        kind: 'copy',
        asOf: 0,
        updatedAt: snapshot.updatedAt,
        invalid,
        unedited,
      })
    }
    // The edit may be one of the pending ones. The last of them to end reloads the entry.
    if (isHeld(entry)) return markStale(entry)
    // write ── server applies it ── this tab loads the new row ── edit with a draft of that row
    if (writtenAt !== undefined && (entry.load || entry.updatedAt! > writtenAt)) {
      return invalidateAsOf(at, [entry])
    }
    const isLater = isAfter(at, history.dataAt)
    if (isLater) history.dataAt = at
    // Where both tabs have changed one field, the later change wins in both.
    const { data, hasConflict, hasTie } = merge(
      alignPages(before, entry.base),
      alignPages(snapshot.data, entry.base),
      entry.base,
      !isLater,
    )
    // A write's edit of stale data may have counted twice.
    const invalid = (writtenAt !== undefined && snapshot.invalid) || undefined
    // A reply that has come here may be newer than what the other tab was told.
    const reply = entry.origin === 'load' && entry.base === entry.loaded ? entry.base : undefined
    const mayUndoReply = hasConflict && reply !== undefined && share(reply, data) !== reply
    put(entry, data, { kind: 'edit', asOf: (editedAt = ++cache.clock), invalid })
    // After a tie, each tab would keep its own order of the rows that both have just added.
    if (hasTie || mayUndoReply) invalidateAsOf(at, [entry])
  }

  function take(entry: Entry, message: DataMessage): void {
    const { type, at, entry: snapshot, isDerived, unedited } = message
    const { data, updatedAt } = snapshot
    const history = order.historyOf(entry)
    const endWait = waitingPolls.get(entry)
    if (!holdsSamePages(entry.base, data)) {
      if (type === 'set') invalidate([entry])
      return endWait?.()
    }
    // The data may or may not include the pending edits. The last of them to end reloads the entry.
    if (isHeld(entry)) return markStale(entry)
    // Only its own load can link an entry to the queries that it is built on.
    // And only that shows their pending edits.
    if (type === 'load' && isDerived && (isPending(entry) || entry.isOptimistic) && !endWait) return
    // An outdated reply is no better than valid data, and the load that follows it is sent too.
    const isValid = entry.base !== undefined && !entry.invalid
    if (type === 'load' && snapshot.invalid && isValid && !endWait) return
    const askedAt = type === 'load' ? Math.floor(at.time / 1000) : undefined
    const isUnlinked = isDerived && !entry.sources?.size
    const invalid =
      snapshot.invalid || isUnlinked || (type === 'load' && mayLackChange(entry, message))

    history.dataAt = history.wholeAt = at
    if (type === 'load' && endWait) {
      history.borrowed = { invalid }
      return endWait({ data })
    }
    // A follow-up is owed to something that the other tab may not know of.
    const hasLaterLoad =
      entry.load && !endWait && (entry.load.followUp || !isAfter(at, history.loadAt))
    if (hasLaterLoad || (type === 'load' && invalid && isBusy(entry))) {
      // The merge with this tab's reply would take all that differs for an edit.
      if (type === 'load' && entry.load?.edited) return
      put(entry, data, { kind: 'copy', asOf: 0, updatedAt, askedAt, unedited })
    } else if (type === 'set') {
      put(entry, data, { kind: 'value', asOf: ++cache.clock, unedited })
      if (invalid) markStale(entry)
    } else {
      // It outranks the loads under way here only if it began after them all, as its sources may not have.
      const asOf = !isDerived && isAfterEveryLoad(at) ? ++cache.clock : 0
      put(entry, data, { kind: 'value', asOf, updatedAt, askedAt, invalid, unedited })
    }
  }

  function followSession({ at, from, user: next }: ClearMessage): void {
    const { user, isLocked } = cache.session
    const isLatest = isAfter(at, order.clearedAt)
    if (isLatest) order.clearedAt = at
    if (!isLatest || (user === undefined && next !== undefined)) return
    const isPlainClear = next === from && (next !== undefined || user === undefined)
    // A message that names no user says no more than that somebody has signed out.
    const hasLeft = next === undefined || (next !== user && (next !== null || from === user))
    if (!isPlainClear && (hasLeft || next === user)) shared.heardUser = next
    if (isPlainClear ? from !== user : !hasLeft) return
    if (isLocked) return
    startSession(cache, { user, isQuiet: true, keepsPolls: true, isLocked: !isPlainClear })
  }

  function apply(message: TabMessage): void {
    order.hear(message.at)
    if (message.type === 'clear') return followSession(message)
    if (!isWanted(message)) return
    if (message.type === 'invalidate') {
      const findAll = (): Entry[] => message.selectors.flatMap((selector) => find(cache, selector))
      noteChange(cache, (entry) => findAll().includes(entry))
      invalidateAsOf(
        message.at,
        findAll().filter((entry) => !isReloadingSince(message.at, entry)),
      )
    } else {
      const entry = openSnapshot(cache, message.entry)
      // An edit that adds or drops a list's pages is about that tab's depth, and cannot be repeated.
      const { before } = message
      if (before !== undefined && holdsSamePages(before, message.entry.data))
        takeEdit(entry, message)
      else if (isNews(entry, message)) take(entry, message)
      retire(entry)
    }
  }

  return (message) => {
    shared.isReceiving = true
    try {
      apply(message)
    } finally {
      shared.isReceiving = false
    }
  }
}

/** False for two infinite lists that are scrolled to different depths: each keeps its own. */
function holdsSamePages(mine: unknown, theirs: unknown): boolean {
  const cursors = cursorsOf(mine)
  return !cursors || hash(cursors) === hash(cursorsOf(theirs))
}

/** Another tab's list, made to begin at the same page as this tab's. A merge pairs pages by position. */
function alignPages(theirs: unknown, mine: unknown): unknown {
  const [theirCursors, myCursors] = [theirs, mine].map((data) =>
    cursorsOf(data)?.map((cursor) => hash(cursor)),
  )
  if (!theirCursors || !myCursors) return theirs
  const pagesOf = (data: unknown): unknown[] => (data as { pages: unknown[] }).pages
  const lacking = pagesOf(mine).slice(0, Math.max(0, myCursors.indexOf(theirCursors[0]!)))
  const common = pagesOf(theirs).slice(Math.max(0, theirCursors.indexOf(myCursors[0]!)))
  return { ...(theirs as object), pages: [...lacking, ...common] }
}
