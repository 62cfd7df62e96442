import type { Cache, Entry, EntryState } from './model'

/** How many leading parts of a key or a path are indexed. All of them would take quadratic space. */
const DEPTH = 16

/** What `exactTerm` begins with. */
const EXACT = 'is '

/** An id or a URL with its path as a server reads it: unescaped, but for what would split it. */
function unescaped(id: string): string {
  return id.replace(/^[^?#]*%[^?#]*/, (path) =>
    path.replace(/(%[\da-f]{2})+/gi, (escapes) => {
      try {
        return decodeURIComponent(escapes).replace(/[%/?#]/g, encodeURIComponent)
      } catch {
        return escapes // Not UTF-8, so only the server knows what it means.
      }
    }),
  )
}

/** The term of a URL or of its leading segments. Stray slashes and escapes make no difference. */
export function pathTerm(url: string): string {
  return `/${unescaped(url)}`.replace(/\/+/g, '/').replace(/\/(\?|$)/, '$1')
}

/** The term of a tag. */
export function tagTerm(tag: string): string {
  return `tag ${tag}`
}

/** What `readTerm` begins with. */
export const READ = 'read '

/**
 * The term of an `fn` that has read a URL which `term` finds. It is apart from `term`, since the
 * data is not that URL's. It is a digest, since terms leave the client and the URL may be a secret.
 */
export function readTerm(term: string): string {
  let digest = 0
  for (const character of term) digest = (digest * 131 + character.charCodeAt(0)) | 0
  return READ + digest
}

/** A path without an ending such as `.json`. */
export function withoutExtension(path: string): string {
  return path.replace(/([^/])\.[a-z]\w*$/i, '$1')
}

/** The term by which an entry can stand in for the one with this id. */
export function exactTerm(id: string): string {
  return EXACT + unescaped(id)
}

/**
 * The terms that find an id: each prefix of its key, or of its URL with and without the origin.
 * A path followed by a bare `?` finds that path alone, with any params or extension.
 */
export function termsOf(id: string): string[] {
  const [url] = id.split('#')
  if (!url) return prefixes(id, '\n')
  const path = url.replace(/^(\w+:)?\/\/[^/?]*/, '')
  return path === url ? urlTerms(url) : urlTerms(url).concat(urlTerms(path))
}

function urlTerms(url: string): string[] {
  const term = pathTerm(url)
  const [path] = term.split('?') as [string]
  return [term, `${path}?`, `${withoutExtension(path)}?`, ...prefixes(path, '/')]
}

function prefixes(text: string, separator: string): string[] {
  const found = [text]
  for (let end = -1; found.length <= DEPTH && (end = text.indexOf(separator, end + 1)) >= 0;) {
    found.push(text.slice(0, end))
  }
  return found
}

/** Terms, with all that follow from each exact one. Stored terms gain today's spellings this way. */
function expand(cache: Cache, terms: string[]): string[] {
  const all: string[] = []
  for (const term of terms) {
    if (!term.startsWith(EXACT)) {
      all.push(term)
      continue
    }
    const id = term.slice(EXACT.length)
    all.push(exactTerm(id), ...termsOf(id))
    const alias = id[0] !== '#' && cache.config.aliasOf?.(id)
    if (alias) all.push(exactTerm(alias), ...urlTerms(alias.split('#')[0]!))
  }
  return all
}

/** Every indexed term that finds an entry. */
export function allTerms({ cache, id, terms = new Set() }: Entry): string[] {
  return expand(cache, [EXACT + id, ...terms])
}

/** Whether any of `terms` finds an entry. */
export function hasTerms(entry: Entry, terms: string[]): boolean {
  const own = allTerms(entry)
  return terms.some((term) =>
    isIndexed(term)
      ? own.includes(term)
      : own.some((whole) => (whole + separatorOf(term)).startsWith(term + separatorOf(term))),
  )
}

function separatorOf(term: string): string {
  return term[0] === '#' ? '\n' : '/'
}

/** Whether a term is short enough to be in the index. */
export function isIndexed(term: string): boolean {
  return !/^[#/]/.test(term) || term.split(separatorOf(term)).length <= DEPTH
}

/** Adds an entry to the index, if there is one yet. */
export function index(entry: Entry, terms?: string[]): void {
  const { index } = entry.cache
  if (!index) return
  for (const term of terms ? expand(entry.cache, terms) : allTerms(entry)) {
    if (!index.get(term)?.add(entry)) index.set(term, new Set<Entry>().add(entry))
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
export function addTerms(entry: EntryState, terms: string[]): void {
  for (const term of terms) (entry.terms ??= new Set()).add(term)
  index(entry, terms)
}

/** The entries that any of `terms` finds, at a cost that follows their number. */
export function findByTerms(cache: Cache, terms: string[]): Entry[] {
  const { entries } = cache
  if (!terms.every(isIndexed))
    return [...entries.values()].filter((entry) => hasTerms(entry, terms))
  if (!cache.index) {
    cache.index = new Map()
    for (const entry of entries.values()) index(entry)
  }
  return terms.flatMap((term) => [...(cache.index!.get(term) ?? [])])
}
