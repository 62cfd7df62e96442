// TanStack Query's keys: their types, how it compares them, and what they become here.

import { hash, isPlainObject, kindOf } from '../cache'
import { privateKeyParts } from '../client'

/** Augment it with `defaultError`, `queryMeta` or `mutationMeta`, as TanStack Query's. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Register {}

/** The type of an error, unless a type argument says otherwise. */
export type DefaultError = Register extends { defaultError: infer Failure } ? Failure : Error

/** What identifies a query. */
export type QueryKey = readonly unknown[]

/** A key that knows the type of its data. */
export type DataTag<Key, Data, Failure = DefaultError> = Key & {
  readonly '~data': Data
  readonly '~error': Failure
}

/** TanStack Query tags a key with its data and its error, under two symbols that only it can name. */
type ForeignTags<Key> = Exclude<keyof Key, string | number | keyof unknown[]>

/** The data that a key is tagged with, else `Fallback`. */
export type TaggedData<Key, Fallback> = Key extends { readonly '~data': infer Data }
  ? Data
  : [ForeignTags<Key>] extends [never]
    ? Fallback
    : Exclude<Key[ForeignTags<Key>], symbol | Error | { message: string; shape: unknown }>

/** 64 bits that tell one text from another. */
function digest(text: string): string {
  let low = 0x811c9dc5
  let high = 0x01234567
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193)
    high = Math.imul((high ^ (high >>> 15)) + low, 0x2c1b3c6d)
  }
  return `${(high >>> 0).toString(36)}.${(low >>> 0).toString(36)}`
}

/** `part` as plain data. What our keys refuse counts as it does in TanStack's, which are JSON. */
function toPlain(part: unknown, depth = 0): unknown {
  // Left for `hash`, which names the fault.
  const MAX_DEPTH = 256
  if (typeof part === 'function' || typeof part === 'symbol') return undefined
  if (!part || typeof part !== 'object' || depth > MAX_DEPTH) return part
  if (Array.isArray(part)) return part.map((item) => toPlain(item, depth + 1))
  const hasOwnHash = 'toJSON' in part || /^(Map|Set|URLSearchParams)$/.test(kindOf(part))
  if (hasOwnHash && !isPlainObject(part)) return part
  return Object.fromEntries(
    Object.entries(part).map(([name, value]) => [name, toPlain(value, depth + 1)]),
  )
}

/** `holder` with a digest in place of the headers under `name`, if it has any. */
function concealed(holder: unknown, name: string): unknown {
  if (!isPlainObject(holder)) return holder
  const headers = holder[name]
  if (!headers || typeof headers !== 'object') return holder
  const text = hash(toPlain(kindOf(headers) === 'Headers' ? [...(headers as Headers)] : headers))
  return text === '{}' || text === '[]' ? holder : { ...holder, [name]: digest(text) }
}

/**
 * Our key for a `queryKey`. Generators put a call's `headers`, or `params.header`, in it. A digest
 * stands in for those, and the entry stays in its client, as that of a request with headers does.
 */
export function toKey(queryKey: QueryKey): QueryKey {
  return queryKey.map((part) => {
    if (!isPlainObject(part)) return toPlain(part)
    const params = concealed(part.params, 'header')
    const safe = concealed(params === part.params ? part : { ...part, params }, 'headers')
    const plain = toPlain(safe) as object
    if (safe !== part) privateKeyParts.add(plain)
    return plain
  })
}

/** The text by which TanStack Query tells keys apart. */
export function hashKey(queryKey: QueryKey): string {
  const sorted = (object: object): object =>
    Object.fromEntries(Object.entries(object).sort(([one], [other]) => (one < other ? -1 : 1)))
  return JSON.stringify(queryKey, (_, value: unknown) =>
    isPlainObject(value) ? sorted(value) : value,
  )
}

/** TanStack's partial matching. Unlike in `{ like }`, an `undefined` field matches only a missing one. */
export function containsKey(whole: unknown, part: unknown): boolean {
  if (!whole || !part || typeof whole !== 'object' || typeof part !== 'object') {
    return whole === part
  }
  return Object.entries(part).every(([name, value]) => containsKey(whole[name as never], value))
}
