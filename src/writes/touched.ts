import { pathTerm } from '../cache/terms'
import { byTerm, type Match } from '../client/match'

/** The path of a write's URL, and the path above it. */
export function pathsOf(url: string | URL): { path: string; parent: string } {
  const path = String(url).replace(/\/*([?#].*)?$/s, '')
  return { path, parent: path.replace(/[^/]*$/, '') }
}

/** Matches one path alone, with any params. */
export function atPath(path: string): Match {
  return byTerm(`${pathTerm(path)}?`)
}

/**
 * What a write to `url` makes stale unless it says otherwise: that path, all that is under it,
 * and the parent path alone.
 */
export function touchedBy(url: string | URL): Match[] {
  const { path, parent } = pathsOf(url)
  return [path, atPath(parent)]
}
