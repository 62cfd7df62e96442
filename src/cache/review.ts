import { retire, schedule, timeOf } from './lifetime'
import { startLoad } from './loading'
import type { Cache, Entry, EntryState, Reader } from './model'
import { guard } from './notify'
import { isEnabled, isPending, loaderOf, setting } from './policy'
import { backoff, retryAfter } from './retry'
import { checkAmount } from './settings'
import { cancel } from './transitions'

/** At the end of a tick, acts once on each entry whose readers or state changed during it. */
export function review(cache: Cache): void {
  // Entries added along the way are visited too, so a whole graph is released in one pass.
  for (const entry of cache.unreviewed as Set<EntryState>) {
    cache.unreviewed.delete(entry)
    for (const reader of entry.readers) reader.onReview?.()
    const loader = loaderOf(entry)
    if (!loader) {
      entry.polled &&= entry.readers.size > 0
      entry.dueAt = undefined
      cancel(entry)
      retire(entry)
    } else if (entry.queued) startLoad(entry, loader, entry.queued)
    else if (entry.polled || entry.pauses) planLoad(entry, loader)
  }
}

/** Begins an entry's poll or probe if that is due, or sets when it will be. */
function planLoad(entry: EntryState, loader: Reader): void {
  const FIRST_PROBE = 1000
  const { cache, pauses } = entry
  const isDue = entry.dueAt === 0
  entry.dueAt = undefined
  if (isPending(entry)) return
  const waitFor = (wait: number): void =>
    schedule(entry, Math.min(entry.settledAt, timeOf(cache)) + wait)

  // The device may be wrong about being offline, and then no event would ever end the pause.
  if (pauses) {
    if (isDue) startLoad(entry, loader, 'reconnect', undefined, true)
    else waitFor(backoff(FIRST_PROBE, pauses - 1))
    return
  }

  const isHidden = guard(cache, () => cache.config.focusSource.get()) === false
  let poller: Reader | undefined
  let shortest = Infinity
  for (const reader of entry.readers) {
    if (!isEnabled(cache, reader) || (isHidden && !setting(cache, reader, 'pollWhenHidden')))
      continue
    const interval = guard(cache, () => intervalOf(entry, reader))
    if (interval && interval < shortest) {
      poller = reader
      shortest = interval
    }
  }
  const isIdle = entry.isDormant && entry.data === undefined && !cache.session.keepsPolls
  if (!poller || isIdle || cache.session.isLocked) return
  if (isDue) startLoad(entry, poller, 'poll')
  else waitFor(Math.max(backoff(shortest, entry.failures), retryAfter(entry.error)))
}

function intervalOf(entry: Entry, reader: Reader): number {
  const option = setting(entry.cache, reader, 'refetchInterval')
  const interval = (typeof option === 'function' ? option(entry.data) : option) ?? false
  return interval === false ? 0 : checkAmount('refetchInterval', interval)
}
