import { noteChange } from '../cache/changes'
import type { Cache, Entry } from '../cache/model'
import type { ReloadOptions } from '../cache/settings'
import { invalidate } from '../cache/transitions'
import { matcher, select, type Match } from './match'

/** Says that some matches have changed, for the sake of data that is not cached here yet. */
export function announceChange(
  cache: Cache,
  matches: readonly (Match | undefined)[],
  options?: ReloadOptions,
): void {
  for (const match of matches) {
    noteChange(cache, matcher(match))
    for (const { onInvalidate } of cache.plugins) onInvalidate?.(match, options)
  }
}

/** `client.invalidate` for several matches. Returns their entries, and all that is built on those. */
export function invalidateMatches(
  cache: Cache,
  matches: readonly (Match | undefined)[],
  options?: ReloadOptions,
): Set<Entry> {
  const entries = matches.flatMap((match) => select(cache, match))
  announceChange(cache, matches, options)
  return invalidate(entries, { reload: options?.reload })
}
