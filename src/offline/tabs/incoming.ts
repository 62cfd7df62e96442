import {
  admit,
  changesSince,
  doubt,
  invalidate,
  isBusy,
  isEqual,
  isHeld,
  isPending,
  markStale,
  noteChange,
  retire,
  type Arrival,
  type Cache,
  type Entry,
} from '../../cache'
import { findById, followedStreams, openSnapshot } from '../../client'
import { sharedOf } from '../common'
import { schemasOf } from '../schemas'
import {
  cursorsOf,
  digestOf,
  type DataMessage,
  type InvalidateMessage,
  type TabMessage,
} from './messages'
import { isAfter, type Order } from './order'
import type { WaitingPolls } from './polls'
import { find } from './selectors'
import { followSession } from './sessions'

/** Makes the function that applies another tab's message to this tab's cache. */
export function createReceiver(
  cache: Cache,
  order: Order,
  waitingPolls: WaitingPolls,
): (message: TabMessage) => void {
  const shared = sharedOf(cache)
  const schemas = schemasOf(cache)

  function isNews(entry: Entry, { at }: DataMessage): boolean {
    const { dataAt, invalidAt } = order.historyOf(entry)
    // Restored or hydrated data has no stamp.
    const known = dataAt ?? { time: (entry.updatedAt ?? 0) * 1000, tab: '' }
    return isAfter(at, known) && isAfter(at, invalidAt)
  }

  /** Whether a message is of a push, by a stream that this tab has too, with this status. */
  function isOwnStream(
    { stream }: DataMessage | InvalidateMessage,
    status: 'connecting' | 'open',
  ): boolean {
    return !!followedStreams.get(cache)?.(status).map(digestOf).includes(stream!)
  }

  /** Whether a message is for this tab: of its user, and of the session that it is in. */
  function isWanted(message: DataMessage | InvalidateMessage): boolean {
    const { clearedAt } = order
    const { user } = cache.session
    const isData = message.type !== 'invalidate'
    if (message.user !== user && (isData || message.user !== undefined)) return false
    if (isOwnStream(message, 'open')) return false
    // It may predate the last clear, or hold data from a tab that had not heard of that.
    return (
      !clearedAt ||
      (isAfter(message.at, clearedAt) && !(isData && isAfter(clearedAt, message.since)))
    )
  }

  /** Whether a tab's data is stale here, though it may be fresh there. */
  function isStaleHere(
    entry: Entry,
    { type, at, entry: snapshot, isDerived }: DataMessage,
  ): boolean {
    const loadedAt = type === 'load' ? Math.floor(at.time / 1000) : snapshot.updatedAt
    const changes = changesSince(cache, loadedAt + 1)
    return (
      snapshot.invalid ||
      // Only its own load can link an entry to the queries that it is built on.
      (isDerived && !entry.sources?.size) ||
      // A write or an updater may have found nothing here to edit.
      (entry.base === undefined && changes.length > 0) ||
      // invalidation ── the entry is restored from storage ── a reply that was asked for before both
      (type === 'load' && changes.some(({ test }) => test(entry)))
    )
  }

  function put(entry: Entry, data: unknown, how: Omit<Arrival, 'source' | 'session'>): void {
    admit(entry, data, { source: 'tab', session: cache.session, ...how })
  }

  function takeEdit(entry: Entry, message: DataMessage): void {
    const { at, before, entry: snapshot, unedited } = message
    const history = order.historyOf(entry)
    if (isAfter(at, history.dataAt)) history.dataAt = at
    if (entry.base === undefined) {
      const stale = isStaleHere(entry, message) || undefined
      put(entry, before, { kind: 'copy', updatedAt: snapshot.updatedAt, stale, unedited })
    }
    // The edit may be one of the pending ones. The last of them to end refetches the entry.
    if (isHeld(entry)) return markStale(entry)
    // write ── server applies it ── this tab's load brings the new row ── edit with a draft of that row
    if (message.isWrite && entry.load) return void invalidate([entry])
    const edited = repeatEdit(entry.base, message)
    if (edited === undefined) doubt(entry)
    else put(entry, edited, { kind: 'edit', stale: entry.overlay && true })
  }

  function takeWhole(entry: Entry, message: DataMessage): void {
    const { type, at, entry: snapshot, isDerived, unedited } = message
    const { data, updatedAt } = snapshot
    const isReply = type === 'load'
    const history = order.historyOf(entry)
    const endWait = waitingPolls.get(entry)
    if (!isNews(entry, message)) return isReply ? endWait?.() : undefined
    if (!holdsSamePages(entry.base, data)) return isReply ? endWait?.() : void invalidate([entry])
    const stale = isStaleHere(entry, message)
    if (isReply && endWait) {
      history.dataAt = at
      history.borrowed = { stale }
      return endWait({ data })
    }
    // The data may or may not include the pending edits. The last of them to end refetches the entry.
    if (isReply ? entry.overlay : isHeld(entry)) return markStale(entry)
    // Only its own load shows the pending edits of the queries that it is built on.
    if (isReply && isDerived && (isPending(entry) || entry.origin.isOptimistic)) return

    history.dataAt = at
    // What is built on other queries may be much older than its load.
    const askedAt = isDerived && !entry.sources?.size ? undefined : Math.floor(at.time / 1000)
    const loaded = { updatedAt, unedited, askedAt }
    const mayBeOlder = isReply && isDerived && !!entry.sources?.size && !isEqual(entry.base, data)
    // A follow-up is owed to something that the other tab may not know of.
    const hasLaterLoad = entry.load && !endWait && (entry.queued || !isAfter(at, history.loadAt))
    if (hasLaterLoad || (isReply && stale && isBusy(entry))) {
      put(entry, data, { kind: 'copy', ...loaded, stale: stale || undefined })
    } else if (isReply) put(entry, data, { kind: 'value', ...loaded, stale })
    else {
      put(entry, data, { kind: 'value', unedited })
      if (stale || entry.overlay) markStale(entry)
    }
    if (mayBeOlder) doubt(entry)
  }

  function takeData(entry: Entry, sent: DataMessage): void {
    const { type, before, entry: snapshot } = sent
    const admitted = schemas.check(entry, snapshot.data, sent.checkable)
    // The other tab runs another deployment. This one loads for itself, if anything has changed.
    if (!admitted || (before !== undefined && admitted.data !== snapshot.data)) {
      return type === 'load' ? waitingPolls.get(entry)?.() : void invalidate([entry])
    }
    const { data, stale } = admitted
    const message = { ...sent, entry: { ...snapshot, data, invalid: snapshot.invalid || stale } }
    // An edit that adds or drops a list's pages is about that tab's depth, and cannot be repeated.
    if (before !== undefined && holdsSamePages(before, data)) takeEdit(entry, message)
    else takeWhole(entry, message)
  }

  function takeInvalidation({ at, selectors, reload }: InvalidateMessage): void {
    const findAll = (): Entry[] => selectors.flatMap((selector) => find(cache, selector))
    noteChange(cache, (entry) => findAll().includes(entry))
    for (const entry of invalidate(findAll(), { reload })) {
      const history = order.historyOf(entry)
      if (isAfter(at, history.invalidAt)) history.invalidAt = at
    }
  }

  /** Takes no data, but what this tab has loaded may be out of date. */
  function takeHint(message: DataMessage | InvalidateMessage): void {
    if (message.type === 'invalidate') takeInvalidation(message)
    else if (message.type === 'set') findById(cache, message.entry.id).forEach(doubt)
  }

  function apply(message: TabMessage): void {
    order.hear(message.at)
    if (message.type === 'user') return followSession(cache, message)
    if (message.type === 'clear') {
      if (!isAfter(message.at, order.clearedAt)) return
      order.clearedAt = message.at
      return followSession(cache, message)
    }
    if (cache.session.status === 'pending') return takeHint(message)
    if (!isWanted(message)) return
    if (message.type === 'invalidate') return takeInvalidation(message)
    // The push that follows it may come too late to be taken, and too early for this tab's stream.
    if (isOwnStream(message, 'connecting')) return takeHint(message)
    const entry = openSnapshot(cache, message.entry)
    takeData(entry, message)
    retire(entry)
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
  return !cursors || isEqual(cursors, cursorsOf(theirs))
}

/** This tab's data with another's edit, or `undefined` if the two did not have the same data. */
function repeatEdit(
  mine: unknown,
  { before, entry: { data: edited }, isWrite }: DataMessage,
): unknown {
  const repeat = (mine: unknown, before: unknown, edited: unknown): unknown => {
    if (isEqual(mine, before)) return edited
    // The edit has changed nothing, or this tab has made it too.
    if (isEqual(before, edited) || (!isWrite && isEqual(mine, edited))) return mine
  }
  const [ours, theirs] = [cursorsOf(mine), cursorsOf(edited)]
  if (!ours || !theirs) return repeat(mine, before, edited)

  // Each tab keeps a list at its own depth, so only the pages that both hold are compared.
  const placeIn = (cursors: unknown[], other: unknown[]): number =>
    cursors.findIndex((cursor) => isEqual(cursor, other[0]))
  const [start, theirStart] = [placeIn(ours, theirs), placeIn(theirs, ours)]
  if (start < 0 && theirStart < 0) return undefined
  const pagesOf = (data: unknown): unknown[] => (data as { pages: unknown[] }).pages
  const pages = pagesOf(mine).map((page, at) => {
    const place = start < 0 ? at + theirStart : at - start
    if (!(place in theirs)) return page
    if (isEqual(ours[at], theirs[place]))
      return repeat(page, pagesOf(before)[place], pagesOf(edited)[place])
  })
  return pages.includes(undefined) ? undefined : { ...(mine as object), pages }
}
