import { open } from '../cache/lifetime'
import type { Cache, Entry } from '../cache/model'
import { isOutdated } from '../cache/policy'
import { addTerms, exactTerm } from '../cache/terms'
import { hasOwnHeaders } from './identity'

/** The part of an entry that may leave its client: to a page, to storage or to another tab. */
export interface Snapshot {
  id: string
  key?: readonly unknown[]
  tags?: readonly string[]
  /** What else finds it, such as the pages of a list. */
  terms?: string[]
  /** Without pending optimistic edits. */
  data: unknown
  updatedAt: number
  invalid: boolean
}

/** The elements of keys that stand for a call's own headers. */
export const privateKeyParts: WeakSet<object> = /* @__PURE__ */ new WeakSet()

/** Whether an entry, or a page of it, has headers of its own. */
function sendsOwnHeaders({ id, key, terms = new Set() }: Entry): boolean {
  const prefix = exactTerm('')
  const isOwn = (term: string): boolean =>
    term.startsWith(prefix) && hasOwnHeaders(term.slice(prefix.length))
  const isPrivateKey = key?.some((part) => privateKeyParts.has(part as object))
  return isPrivateKey || hasOwnHeaders(id) || [...terms].some(isOwn)
}

/** The entries that hold a value which only a private entry has brought, as by way of an entity. */
export const tainted: WeakSet<Entry> = /* @__PURE__ */ new WeakSet()

/** Whether an entry must stay in this client: it, or what it was built on, has headers of its own. */
export function isPrivate(entry: Entry): boolean {
  const parts = new Set([entry])
  for (const part of parts) for (const source of part.origin.builtOn ?? []) parts.add(source)
  return [...parts].some((part) => sendsOwnHeaders(part) || tainted.has(part))
}

/** An entry's snapshot, unless it has no data or is private. */
export function snapshotOf(entry: Entry): Snapshot | undefined {
  const { id, key, tags, terms, base, updatedAt } = entry
  const invalid = isOutdated(entry)
  if (base === undefined || entry.origin.isOptimistic || isPrivate(entry)) return undefined
  return { id, key, tags, terms: terms && [...terms], data: base, updatedAt: updatedAt!, invalid }
}

/** The entry of a snapshot, made if need be. The caller gives it the data, and retires it. */
export function openSnapshot(
  cache: Cache,
  { id, key, tags, terms }: Pick<Snapshot, 'id' | 'key' | 'tags' | 'terms'>,
): Entry {
  const entry = open(cache, id, { key, tags })
  if (terms) addTerms(entry, terms)
  return entry
}
