import type { EntryInfo } from '../cache/events'
import { hash, keyId } from '../cache/hash'
import type { Cache, Entry } from '../cache/model'
import { exactTerm, findByTerms, hasTerms, isIndexed, pathTerm, tagTerm } from '../cache/terms'
import { canonical } from '../http'
import { hasEnv, warn } from '../shared/dev'
import { identify } from './identity'
import { isLike, prefixOf } from './like'
import type { QueryRef } from './query'

/**
 * Selects entries.
 *
 * - A string: URLs by whole path segments, and keys whose first element it is.
 * - An array: keys that start with it.
 * - `{ like }`: keys that contain that array. At any depth, an object may have more fields and an
 *   array more elements.
 * - A query object: its own entry.
 * - `{ tag }`: the entries with that tag.
 * - A function: the entries for which it returns true.
 */
export type Match =
  | string
  | readonly unknown[]
  | { like: readonly unknown[] }
  | QueryRef
  | { tag: string }
  | ((entry: EntryInfo) => boolean)

/** A match by a term of the index. Only the library makes these. */
export function byTerm(term: string): Match {
  return { term } as unknown as Match
}

/** The hashed pattern of a `{ like }` match. */
export function patternOf(match: Match): string | undefined {
  const { like } = Object(match) as { like?: unknown }
  return like === undefined ? like : hash(like)
}

/** The index terms of a match, unless it is a predicate or a query object. `like` finds fewer. */
function termsFor(match: Match): string[] | undefined {
  if (typeof match === 'string') return [pathTerm(canonical(match)), keyId([match])]
  if (Array.isArray(match)) return [keyId(match)]
  const { tag, like, term } = Object(match) as { tag?: string; like?: unknown[]; term?: string }
  if (term) return [term]
  if (like !== undefined) return [keyId(prefixOf(like))]
  if (tag !== undefined) return [tagTerm(tag)]
}

/** The entries of a match; with none, every entry. One may be listed twice. */
export function select(cache: Cache, match: Match = () => true): Entry[] {
  if (typeof match === 'function')
    return [...cache.entries.values()].filter((entry) => match(entry))
  const terms = termsFor(match)
  if (!terms) return findById(cache, identify(match as QueryRef))
  const pattern = patternOf(match)
  const found = findByTerms(cache, terms).filter((entry) => !pattern || isLike(entry, pattern))
  if (hasEnv && process.env.NODE_ENV !== 'production' && Array.isArray(match)) {
    warnOfMissedKeys(cache, match, found)
  }
  return found
}

/** For development: warns if an array match has missed keys that `like` would find. */
function warnOfMissedKeys(cache: Cache, like: readonly unknown[], found: Entry[]): void {
  if (prefixOf(like).length === like.length || select(cache, { like }).length <= found.length)
    return
  warn(
    `An array match that begins with ${hash(like[0])} has missed keys that hold more than it ` +
      'names, since it compares whole elements. To find those too, write { like: [...] }. ' +
      'To name one entry, write { key: [...] }.',
  )
}

/** The entry with this id however its URL is written, and the lists that hold it as a page. */
export function findById(cache: Cache, id: string): Entry[] {
  return findByTerms(cache, [exactTerm(id)])
}

/** A match as a test of one entry. */
export function matcher(match: Match = () => true): (entry: Entry) => boolean {
  if (typeof match === 'function') return match
  const wanted = termsFor(match) ?? [exactTerm(identify(match as QueryRef))]
  const pattern = patternOf(match)
  return (entry) => hasTerms(entry, wanted) && (!pattern || isLike(entry, pattern))
}

/** The terms of which each entry of a match has one, if an entry's own terms tell that much. */
export function indexedTermsOf(match: Match | undefined): string[] | undefined {
  if (match === undefined || typeof match === 'function') return undefined
  const terms = termsFor(match) ?? [exactTerm(identify(match as QueryRef))]
  return terms.every(isIndexed) ? terms : undefined
}

/** A value that is identical for two matches that are written alike. */
export function matchId(match: Match | undefined): unknown {
  if (match === undefined || typeof match === 'function') return match
  return patternOf(match) ?? termsFor(match)?.join() ?? exactTerm(identify(match as QueryRef))
}
