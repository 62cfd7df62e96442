import type { Cache, Entry } from '../../cache/model'
import { findByTerms, pathTerm } from '../../cache/terms'
import { select } from '../match'

/**
 * What a write to `url` makes stale unless it says otherwise: that path, all that is under it,
 * and the parent path alone, with any params.
 */
export function touchedBy(cache: Cache, url: string | URL): Entry[] {
  const path = String(url).replace(/\/*([?#].*)?$/s, '')
  const parent = pathTerm(path.replace(/[^/]*$/, ''))
  return [...select(cache, path), ...findByTerms(cache, [`${parent}?`])]
}
