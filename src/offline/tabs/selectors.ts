// Another tab holds entries that this one has never seen, so an invalidation travels as its match.

import { findByTerms, keyId, tagTerm, type Cache, type Entry } from '../../cache'
import {
  findById,
  hasOwnHeaders,
  identify,
  isLike,
  patternOf,
  prefixOf,
  select,
  type Match,
  type QueryRef,
} from '../../client'
import { atPath } from '../../writes'

/** A match in a form that can be sent. */
export type Selector =
  | { by: 'all' }
  /** `text` is a string match, `term` one of the index, and in formats 1 and 2 `parent` a path. */
  | {
      by: 'text' | 'term' | 'id' | 'parent'
      value: string
      /** Narrows a key prefix. */
      like?: string
    }

/** The selectors of a match. A predicate has none, and nor has a query with headers of its own. */
export function selectorsOf(match: Match | undefined): Selector[] {
  if (match === undefined) return [{ by: 'all' }]
  if (typeof match === 'function') return []
  if (typeof match === 'string') return [{ by: 'text', value: match }]
  if (Array.isArray(match)) return [{ by: 'term', value: keyId(match) }]
  const { tag, like, term } = Object(match) as { tag?: string; like?: unknown[]; term?: string }
  if (term) return [{ by: 'term', value: term }]
  if (like) return [{ by: 'term', value: keyId(prefixOf(like)), like: patternOf(match) }]
  if (tag !== undefined) return [{ by: 'term', value: tagTerm(tag) }]
  const id = identify(match as QueryRef)
  return hasOwnHeaders(id) ? [] : [{ by: 'id', value: id }]
}

/** The entries of this tab that a selector finds. */
export function find(cache: Cache, selector: Selector): Entry[] {
  switch (selector.by) {
    case 'all':
      return select(cache)
    case 'text':
      return select(cache, selector.value)
    case 'term':
      return findByTerms(cache, [selector.value]).filter(
        (entry) => !selector.like || isLike(entry, selector.like),
      )
    case 'id':
      return findById(cache, selector.value)
    case 'parent':
      return select(cache, atPath(selector.value))
  }
}
