import type { Cache } from '../cache/model'
import { pathTerm, readTerm, withoutExtension } from '../cache/terms'
import { byTerm, type Match } from '../client/match'

/** A write's URL without its params. */
export function pathOf(url: string | URL): string {
  return String(url).split(/[?#]/)[0]!.replace(/\/+$/, '')
}

/** Matches one path alone, with any params or extension. */
export function atPath(path: string): Match {
  return byTerm(`${pathTerm(path)}?`)
}

/** The terms of a path and all that is under it, and of each path above it alone. */
function termsAround(path: string): string[] {
  // No real path is deeper, and the terms of all its ancestors would take quadratic space.
  const MOST_ANCESTORS = 32
  const [, origin = '', rest] = /^((?:\w+:)?\/\/[^/]*)?(.*)/s.exec(path)!
  const segments = rest!.split('/').filter(Boolean)
  const termOf = (count: number): string =>
    pathTerm([origin, ...segments.slice(0, count)].join('/'))
  const own = termOf(segments.length)
  const stem = segments.length ? withoutExtension(own) : own
  const above = segments.slice(0, MOST_ANCESTORS).map((_, count) => `${termOf(count)}?`)
  return [own, stem, `${stem}?`, ...above]
}

/**
 * What a write to `url` makes stale unless it says otherwise: its path and all that is under it,
 * each path above it alone, and the `fn` queries that have read any of those.
 */
export function touchedBy({ config }: Cache, url: string | URL): Match[] {
  const path = pathOf(url)
  const terms = termsAround(path)
  // An `fn` may have written in full what the write has relative to `baseUrl`, or the reverse.
  const alias = config.aliasOf?.(path)
  const read = [...terms, ...(alias ? termsAround(alias) : [])].map(readTerm)
  return [...new Set([...terms, ...read])].map(byTerm)
}
