import { keyId } from '../cache/hash'
import type { Cache, Entry, EntryInfo } from '../cache/model'
import { exactTerm, findByTerms, hasTerms, isIndexed, pathTerm, tagTerm } from '../cache/terms'
import { canonical } from '../http'
import { identify } from './identity'
import type { QueryRef } from './query'

/**
 * Selects entries.
 *
 * - A string: URLs by whole path segments, and keys whose first element it is.
 * - An array: keys that start with it.
 * - A query object: its own entry.
 * - `{ tag }`: the entries with that tag.
 * - A function: the entries for which it returns true.
 */
export type Match =
  string | readonly unknown[] | QueryRef | { tag: string } | ((entry: EntryInfo) => boolean)

export { exactTerm }

/** The index terms of a match, unless it is a predicate or a query object. */
function termsFor(match: Match): string[] | undefined {
  if (typeof match === 'string') return [pathTerm(canonical(match)), keyId([match])]
  if (Array.isArray(match)) return [keyId(match)]
  const { tag } = Object(match) as { tag?: string }
  if (tag !== undefined) return [tagTerm(tag)]
}

/** The entries of a match; with none, every entry. One may be listed twice. */
export function select(cache: Cache, match: Match = () => true): Entry[] {
  if (typeof match === 'function')
    return [...cache.entries.values()].filter((entry) => match(entry))
  const terms = termsFor(match)
  if (terms) return findByTerms(cache, terms)
  return findById(cache, identify(match as QueryRef))
}

/** The entry with this id however its URL is written, and the lists that hold it as a page. */
export function findById(cache: Cache, id: string): Entry[] {
  return findByTerms(cache, [exactTerm(id)])
}

/** A match as a test of one entry. */
export function matcher(match: Match = () => true): (entry: Entry) => boolean {
  if (typeof match === 'function') return match
  const wanted = termsFor(match) ?? [exactTerm(identify(match as QueryRef))]
  return (entry) => hasTerms(entry, wanted)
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
  return termsFor(match)?.join() ?? exactTerm(identify(match as QueryRef))
}
