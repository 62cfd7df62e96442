// States that an entry can be held in, to look at. Only `data` is taken away: `base` stays, so that
// writes go on working, and undoing loses nothing.

import { Load } from './load'
import { NO_FAILURES, type Entry, type EntryState } from './model'
import { abortLoad, fail } from './transitions'

/** Puts a load that asks for nothing, and so never ends, in place of the current one. */
export function stall(entry: EntryState): Load {
  entry.load?.abort()
  return (entry.load = new Load('refetch', ++entry.cache.clock))
}

/** Makes an entry look as if its first load were under way, and returns that. The caller publishes. */
export function simulateLoading(entry: EntryState): Load {
  entry.data = entry.error = undefined
  abortLoad(entry)
  return stall(entry)
}

/** Makes an entry look as if its first load had failed. That may be the load `standIn`. */
export function simulateError(entry: EntryState, error: Error, standIn?: Load): void {
  entry.data = undefined
  if (entry.load !== standIn) abortLoad(entry)
  entry.failures = NO_FAILURES
  fail(entry, error)
}

/** Gives an entry its data back, and the error that it had. The caller publishes. */
export function endSimulation(entry: EntryState, before: Pick<Entry, 'error' | 'failures'>): void {
  const { base, overlay } = entry
  entry.data = overlay && base !== undefined ? overlay.apply(base) : base
  entry.error = before.error
  entry.failures = before.failures
  abortLoad(entry)
}
