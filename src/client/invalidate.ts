import { noteChange } from '../cache/changes'
import type { Cache, Entry, InvalidateOptions } from '../cache/model'
import { invalidate } from '../cache/transitions'
import { matcher, select, type Match } from './match'

/** Says that some matches have changed, for the sake of data that is not cached here yet. */
export function announceChange(
  cache: Cache,
  matches: readonly (Match | undefined)[],
  options?: InvalidateOptions,
): void {
  const tests = matches.map((match) => matcher(match))
  if (tests.length) noteChange(cache, (entry) => tests.some((test) => test(entry)))
  for (const match of matches) {
    for (const { onInvalidate } of cache.plugins) onInvalidate?.(match, options)
  }
}

/** `client.invalidate` for several matches. Returns their entries, and all that is built on those. */
export function invalidateMatches(
  cache: Cache,
  matches: readonly (Match | undefined)[],
  options?: InvalidateOptions,
): Set<Entry> {
  const entries = matches.flatMap((match) => select(cache, match))
  announceChange(cache, matches, options)
  return invalidate(entries, { reload: options?.reload })
}
