import type { Entry, LoadReason } from '../../cache'
import { lazyWeakMap } from '../../shared/lazy-weak-map'
import { randomId } from '../page'

/** A moment that every tab orders alike. */
export interface Stamp {
  /** Microseconds since 1970, or later: never earlier than anything that the tab has heard. */
  time: number
  /** Breaks ties. */
  tab: string
}

/** What has happened to an entry, and when. */
export interface History {
  dataAt?: Stamp
  loadAt?: Stamp
  loadReason?: LoadReason
  invalidAt?: Stamp
  /** The entry's base data as of its last event. */
  base?: unknown
  /** Whether an edit has overlapped that load, so that its reply is of no use to other tabs. */
  isOverlapped?: boolean
  /** Whether the last load gave something that cannot be sent. */
  isUnshared?: boolean
  /** The load that is landing took another tab's data, which is to be stale or not. */
  borrowed?: { stale: boolean }
}

/** One tab's sense of what came first. */
export interface Order {
  now(): Stamp
  hear(stamp: Stamp): void
  historyOf(entry: Entry): History
  clearedAt?: Stamp
}

/** Whether a time was read before the clock was set back. A stamp runs only a little ahead. */
function isFromFuture(time: number): boolean {
  const MOST_AHEAD = 1000
  return time > (Date.now() + MOST_AHEAD) * 1000
}

/** Whether `stamp` is later than `other`. Everything is later than never. */
export function isAfter(stamp: Stamp, other: Stamp | undefined): boolean {
  if (!other) return true
  if (isFromFuture(stamp.time) !== isFromFuture(other.time)) return isFromFuture(other.time)
  return stamp.time === other.time ? stamp.tab > other.tab : stamp.time > other.time
}

/** Tabs share a wall clock, but it is coarse, so it is joined with a counter. */
export function createOrder(): Order {
  const tab = randomId()
  let latest = 0
  return {
    now() {
      latest = Math.max(Date.now() * 1000, isFromFuture(latest) ? 0 : latest + 1)
      return { time: latest, tab }
    },
    hear: ({ time }) => void (latest = Math.max(latest, isFromFuture(time) ? 0 : time)),
    historyOf: lazyWeakMap<Entry, History>(() => ({})),
  }
}
