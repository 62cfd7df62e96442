import {
  clear,
  halt,
  hash,
  invalidate,
  isHeld,
  isPending,
  openSnapshot,
  receive,
  retire,
  set,
  writesOf,
  type Cache,
  type Entry,
} from '../../client'
import { fieldsOf } from '../format'
import { sharedOf } from '../common'
import type { DataMessage, TabMessage } from './messages'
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

  /** Whether a message predates the last clear, or holds data from a tab that had not heard of it. */
  function isOfOldUser(message: TabMessage): boolean {
    const { clearedAt } = order
    if (!clearedAt) return false
    return (
      !isAfter(message.at, clearedAt) || ('since' in message && isAfter(clearedAt, message.since))
    )
  }

  function take(entry: Entry, message: DataMessage): void {
    const { type, at, entry: snapshot, isDerived } = message
    const history = order.historyOf(entry)
    const endWait = waitingPolls.get(entry)
    if (!holdsSamePages(entry.base, snapshot.data)) {
      if (type === 'set') invalidate([entry])
      return endWait?.()
    }
    // The data may or may not include the pending edits. The last of them to end reloads the entry.
    if (isHeld(entry)) return void (entry.invalid = true)
    // Only its own load can link an entry to the queries that it is built on.
    if (type === 'load' && isDerived && isPending(entry) && !endWait) return
    const isUnlinked = isDerived && !entry.sources?.size
    const invalid = snapshot.invalid || isUnlinked

    history.dataAt = at
    if (type === 'load' && endWait) {
      history.borrowed = { invalid }
      return endWait({ data: snapshot.data })
    }
    for (const write of writesOf(cache).pending) write.overlapped.add(entry)
    const hasLaterLoad = entry.load && !endWait && !isAfter(at, history.loadAt)
    if (hasLaterLoad) receive(entry, snapshot.data, 'update', 0, snapshot.updatedAt)
    else if (type === 'set') {
      set(entry, snapshot.data)
      entry.invalid ||= invalid
    } else {
      halt(entry)
      entry.invalid = invalid
      // It outranks the loads under way here only if it began after them all.
      const isLatest = isAfterEveryLoad(at)
      receive(entry, snapshot.data, 'update', isLatest ? ++cache.clock : 0, snapshot.updatedAt)
    }
  }

  function apply(message: TabMessage): void {
    order.hear(message.at)
    if (message.type === 'clear') {
      if (isAfter(message.at, order.clearedAt)) order.clearedAt = message.at
      shared.mayBeOldUser = true
      return clear(cache, true)
    }
    if (isOfOldUser(message)) return
    if (message.type === 'invalidate') {
      const entries = message.selectors.flatMap((selector) => find(cache, selector))
      for (const entry of invalidate(entries)) {
        const history = order.historyOf(entry)
        if (isAfter(message.at, history.invalidAt)) history.invalidAt = message.at
      }
    } else {
      const entry = openSnapshot(cache, message.entry)
      if (isNews(entry, message)) take(entry, message)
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
  const { pages, cursors } = fieldsOf<{ pages: unknown; cursors: unknown }>(mine)
  if (!Array.isArray(pages) || !Array.isArray(cursors)) return true
  return hash(cursors) === hash(fieldsOf<{ cursors: unknown }>(theirs).cursors)
}
