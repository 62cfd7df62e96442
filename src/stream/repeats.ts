// server adds a row ── reply with that row ── the push of it
// That push must not add the row again. But an id that one connection sends over and over names
// what its messages are about, as in a log of one job's events, and each of those is news.

import { addedIds, createRepeatTest } from '../writes'

/** Past this many ids, a connection forgets the oldest. */
const MAX_IDS = 10_000

/** For one connection: the number of the first message that added a row with each id. */
export type Sightings = Map<unknown, number>

/** Whether the edit that message number `count` makes only repeats a row that came another way. */
export function isRepeat(seen: Sightings, count: number, before: unknown, after: unknown): boolean {
  const ids = addedIds(before, after)
  const hasNewId = ids.some((id) => (seen.get(id) ?? count) === count)
  for (const id of ids) if (!seen.has(id)) seen.set(id, count)
  for (const id of seen.keys()) {
    if (seen.size <= MAX_IDS) break
    seen.delete(id)
  }
  return hasNewId && createRepeatTest()(before, before, after)
}
