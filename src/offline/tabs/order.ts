import type { Entry, LoadReason } from '../../cache'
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
  /** When its data was last replaced as a whole, rather than edited. */
  wholeAt?: Stamp
  loadAt?: Stamp
  /** `Date.now()` when that load began. A stamp may run ahead of it, and so seem later than it was. */
  loadWallTime?: number
  loadReason?: LoadReason
  /** The stream that has edited it during that load. A tab with that stream may be further on. */
  pushedBy?: number
  invalidAt?: Stamp
  /** The entry's base data as of its last event. */
  base?: unknown
  /** Whether the last load gave something that cannot be sent. */
  isUnshared?: boolean
  /** The load that is landing took another tab's data, which is to be stale or not. */
  borrowed?: { invalid: boolean }
}

/** One tab's sense of what came first. */
export interface Order {
  now(): Stamp
  hear(stamp: Stamp): void
  historyOf(entry: Entry): History
  /** The entries that had a load under way at their last event. */
  readonly loading: Set<Entry>
  clearedAt?: Stamp
  /** When a write last succeeded in this tab. */
  wroteAt?: Stamp
}

/** Whether `stamp` is later than `other`. Everything is later than never. */
export function isAfter(stamp: Stamp, other: Stamp | undefined): boolean {
  return !other || (stamp.time === other.time ? stamp.tab > other.tab : stamp.time > other.time)
}

/** Tabs share a wall clock, but it is coarse and can go back, so it is joined with a counter. */
export function createOrder(): Order {
  const tab = randomId()
  const histories = new WeakMap<Entry, History>()
  let latest = 0
  return {
    loading: new Set(),
    now: () => ({ time: (latest = Math.max(Date.now() * 1000, latest + 1)), tab }),
    hear: ({ time }) => void (latest = Math.max(latest, time)),
    historyOf: (entry) => histories.get(entry) ?? histories.set(entry, {}).get(entry)!,
  }
}
