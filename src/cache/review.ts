import { retire, schedule, timeOf } from './lifetime'
import { startLoad } from './loading'
import type { Cache, Entry, EntryState, Subscriber } from './model'
import { guard, isHidden } from './notify'
import { isEnabled, isPending, loaderOf, setting } from './policy'
import { backoff, retryAfter } from './retry'
import { checkAmount } from './settings'
import { cancel, endRecheck } from './transitions'

/** At the end of a tick, acts once on each entry whose subscribers or state changed during it. */
export function review(cache: Cache): void {
  // Entries added along the way are visited too, so a whole graph is released in one pass.
  for (const entry of cache.unreviewed as Set<EntryState>) {
    cache.unreviewed.delete(entry)
    for (const subscriber of entry.subscribers) subscriber.onReview?.()
    const loader = loaderOf(entry)
    if (!loader) {
      entry.polled &&= entry.subscribers.size > 0
      entry.dueAt = undefined
      // A query that is built on it still shows its guess.
      if (!entry.dependents?.size) endRecheck(entry)
      cancel(entry)
      retire(entry)
    } else if (entry.queued && !entry.load) startLoad(entry, loader, entry.queued.reason)
    else if (entry.polled || entry.pauses) planLoad(entry, loader)
  }
}

/** Begins an entry's poll or probe if that is due, or sets when it will be. */
function planLoad(entry: EntryState, loader: Subscriber): void {
  const FIRST_PROBE = 1000
  const { cache, pauses } = entry
  const isDue = entry.dueAt === 0
  entry.dueAt = undefined
  if (isPending(entry)) return
  const waitFor = (wait: number): void =>
    schedule(entry, Math.min(entry.settledAt, timeOf(cache)) + wait)

  // The device may be wrong about being offline, and then no event would ever end the pause.
  if (pauses) {
    if (isDue) startLoad(entry, loader, 'reconnect', { isProbe: true })
    else waitFor(backoff(FIRST_PROBE, pauses - 1))
    return
  }

  const isInBackground = isHidden(cache)
  let poller: Subscriber | undefined
  let shortest = Infinity
  for (const subscriber of entry.subscribers) {
    if (
      !isEnabled(cache, subscriber) ||
      (isInBackground && !setting(cache, subscriber, 'pollWhenHidden'))
    )
      continue
    const interval = guard(cache, () => intervalOf(entry, subscriber))
    if (interval && interval < shortest) {
      poller = subscriber
      shortest = interval
    }
  }
  const isIdle = entry.isDormant && entry.data === undefined && !cache.session.keepsPolls
  if (!poller || isIdle || cache.session.isLocked) return
  if (isDue) startLoad(entry, poller, 'poll')
  else waitFor(Math.max(backoff(shortest, entry.failures.loads), retryAfter(entry.error)))
}

function intervalOf(entry: Entry, subscriber: Subscriber): number {
  const option = setting(entry.cache, subscriber, 'refetchInterval')
  const interval = (typeof option === 'function' ? option(entry.data) : option) ?? false
  return interval === false ? 0 : checkAmount('refetchInterval', interval)
}
