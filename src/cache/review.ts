import { usersOf } from './graph'
import { retire, schedule } from './lifetime'
import { startLoad } from './loading'
import type { Cache, Entry, Reader } from './model'
import { guard } from './notify'
import { isBusy, setting } from './policy'
import { backoff, retryAfter } from './retry'
import { checkAmount } from './settings'
import { cancel } from './transitions'

/** At the end of a tick, acts once on each entry whose readers or state changed during it. */
export function review(cache: Cache): void {
  // Entries added along the way are visited too, so a whole graph is released in one pass.
  for (const entry of cache.unreviewed) {
    cache.unreviewed.delete(entry)
    const [reader] = entry.readers
    if (!reader) {
      entry.polled &&= false
      entry.dueAt = undefined
      cancel(entry)
      retire(entry)
    } else if (entry.queued) startLoad(entry, reader, entry.queued)
    else if (entry.polled) planPoll(entry)
  }
}

/** Polls an entry that is due, or sets when it will be. */
function planPoll(entry: Entry): void {
  const { cache } = entry
  const isDue = entry.dueAt === 0
  entry.dueAt = undefined
  if (isBusy(entry)) return

  let poller: Reader | undefined
  let shortest = Infinity
  for (const reader of entry.readers) {
    const interval = guard(cache, () => intervalOf(entry, reader))
    if (interval && interval < shortest) {
      poller = reader
      shortest = interval
    }
  }
  if (!poller) return
  if (!isDue) {
    const wait = Math.max(backoff(shortest, entry.failures), retryAfter(entry.error))
    schedule(entry, Math.min(entry.settledAt, Date.now()) + wait)
  } else if (feedsLoad(entry)) {
    // A changed reply would start that load over, and a slow one would never land.
    schedule(entry, Date.now() + shortest)
  } else if (guard(cache, () => cache.config.focusSource.get()) !== false) {
    startLoad(entry, poller, 'poll')
  }
}

/** Whether a query that was built on this entry is still catching up with a change. */
function feedsLoad(entry: Entry): boolean {
  return [...usersOf(entry)].some(([user]) => user.load?.reason === 'dependency')
}

function intervalOf(entry: Entry, reader: Reader): number {
  const option = setting(entry.cache, reader, 'refetchInterval')
  const interval = (typeof option === 'function' ? option(entry.data) : option) ?? false
  return interval === false ? 0 : checkAmount('refetchInterval', interval)
}
