import type { Cache, Entry } from '../cache/model'
import { findByTerms, pathTerm } from '../cache/terms'
import { select } from '../client/match'

/** The path of a write's URL, and the path above it. */
export function pathsOf(url: string | URL): { path: string; parent: string } {
  const path = String(url).replace(/\/*([?#].*)?$/s, '')
  return { path, parent: path.replace(/[^/]*$/, '') }
}

/** The entries of one path alone, with any params. */
export function atPath(cache: Cache, path: string): Entry[] {
  return findByTerms(cache, [`${pathTerm(path)}?`])
}

/**
 * What a write to `url` makes stale unless it says otherwise: that path, all that is under it,
 * and the parent path alone.
 */
export function touchedBy(cache: Cache, url: string | URL): Entry[] {
  const { path, parent } = pathsOf(url)
  return [...select(cache, path), ...atPath(cache, parent)]
}
