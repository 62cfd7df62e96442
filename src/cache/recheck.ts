// A guess is only for display, so a refetch follows it. On a busy feed each of those overlaps an edit
// and ends in another guess. So only the first few go ahead, and the next waits for a pause.

import { after } from '../shared/timer'
import type { Entry, EntryState } from './model'
import { isHidden, publish } from './notify'
import { isOutdated, isPending } from './policy'
import { backoff } from './retry'
import { endRecheck, invalidate, markGuess } from './transitions'

const EAGER_REFETCHES = 3
const FIRST_BACKOFF = 500
/** How long the edits must have paused for one more. */
const PAUSE = 2000

/** Plans the refetch of an entry whose data is a guess. Call it again at each edit. */
export function planRecheck(entry: EntryState): void {
  const { recheck } = entry
  if (!recheck) return
  if (!isOutdated(entry)) return endRecheck(entry)
  const { count, stopTimer } = recheck
  if (stopTimer && count < EAGER_REFETCHES) return
  stopTimer?.()
  recheck.isWaiting = true

  const refetch = (): void => {
    recheck.stopTimer = undefined
    // The end of that load plans again, and so does the page's return.
    if (isPending(entry) || isHidden(entry.cache)) return
    recheck.isWaiting = false
    recheck.count++
    invalidate([entry])
  }
  const wait = count < EAGER_REFETCHES ? backoff(FIRST_BACKOFF, count - 1) : PAUSE
  if (count) recheck.stopTimer = after(wait, refetch, true)
  else refetch()
}

/** An entry may lack a change, or count one twice. What it shows is a guess until it has refetched. */
export function doubt(entry: Entry): void {
  markGuess(entry)
  publish(entry, { type: 'invalidate', entry })
  planRecheck(entry)
}
