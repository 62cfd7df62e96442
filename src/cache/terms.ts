import type { Cache, Entry } from './model'

/** The term of a URL or of its leading segments. Stray slashes make no difference. */
export function pathTerm(url: string): string {
  return `/${url}`.replace(/\/+/g, '/').replace(/\/(\?|$)/, '$1')
}

/** The term of a tag. */
export function tagTerm(tag: string): string {
  return `tag ${tag}`
}

/**
 * The terms that find an id: each prefix of its key, or of its URL with and without the origin.
 * A path followed by a bare `?` finds that path alone, with any params.
 */
export function termsOf(id: string): string[] {
  const [url] = id.split('#')
  if (!url) return prefixes(id, '\n')
  return [url, url.replace(/^(\w+:)?\/\/[^/?]*/, '')].map(pathTerm).flatMap((term) => {
    const [path] = term.split('?') as [string]
    return [term, `${path}?`, ...prefixes(path, '/')]
  })
}

function prefixes(text: string, separator: string): string[] {
  return text.split(separator).map((_, last, parts) => parts.slice(0, last + 1).join(separator))
}

function allTerms(entry: Entry): string[] {
  return [...termsOf(entry.id), ...(entry.terms ?? [])]
}

/** Adds an entry to the index, if there is one yet. */
export function index(entry: Entry, terms?: string[]): void {
  const { index } = entry.cache
  if (!index) return
  for (const term of terms ?? allTerms(entry)) {
    index.set(term, (index.get(term) ?? new Set<Entry>()).add(entry))
  }
}

/** Takes an entry out of the index. */
export function unindex(entry: Entry): void {
  const { index } = entry.cache
  if (!index) return
  for (const term of allTerms(entry)) {
    const entries = index.get(term)
    if (entries?.delete(entry) && !entries.size) index.delete(term)
  }
}

/** Makes further terms find an entry. */
export function addTerms(entry: Entry, terms: string[]): void {
  for (const term of terms) (entry.terms ??= new Set()).add(term)
  index(entry, terms)
}

/** The entries that any of `terms` finds, at a cost that follows their number. */
export function findByTerms(cache: Cache, terms: string[]): Entry[] {
  if (!cache.index) {
    cache.index = new Map()
    for (const entry of cache.entries.values()) index(entry)
  }
  return terms.flatMap((term) => [...(cache.index!.get(term) ?? [])])
}
