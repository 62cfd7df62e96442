import { keyId } from '../cache/hash'
import { checkOptions } from '../cache/settings'
import { kindOf } from '../shared/values'
import { hasEnv } from '../shared/dev'
import { canonical, headerNamesOf, headersOf, methodOf, withParams } from '../http'
import type { FnQuery, QueryRef, RequestQuery } from './query'
import { warnOfUnknownFields } from './unknown-fields'

/** A query in its object form. */
export type QueryObject = RequestQuery | FnQuery

/** A query as an object, whichever way it was written. */
export function toObject(query: QueryRef): QueryObject {
  const isUrl = typeof query === 'string' || (query as URL | undefined)?.href
  return (isUrl ? { url: query } : query) as QueryObject
}

function isHeaderName(name: unknown): boolean {
  return typeof name === 'string' && /^[\w!#-'*+.^`|~-]+$/.test(name)
}

/** What is wrong with a query, if anything. */
function faultOf(query: QueryObject, toLoad?: boolean): string | undefined {
  const { url, key, fn, tags, schema, as, params, withHeaders } = Object(query) as RequestQuery
  if (key ?? fn) {
    if (!Array.isArray(key)) return 'key must be an array'
    if (url) return 'give url or key, not both'
    if (toLoad && typeof fn !== 'function') return 'fn must be a function'
  } else if (!url && 'queryKey' in Object(query)) {
    return "queryKey is TanStack Query's. Write { like: key } to match keys, or { key } for one"
  } else if (!(typeof url === 'string' ? url : url?.href)) {
    return `expected a URL, { url } or { key, fn }, got ${kindOf(query)}`
  } else if (as && !/^(json|text|blob|arrayBuffer)$/.test(as)) {
    return 'as must be json, text, blob or arrayBuffer'
  } else if (params && typeof params !== 'object') return 'params must be an object'
  if (withHeaders && !(url && withHeaders.every?.(isHeaderName))) {
    return 'withHeaders must be an array of header names, beside a url'
  }
  if (tags && !Array.isArray(tags)) return 'tags must be an array'
  if (schema && !schema['~standard']) return 'schema must be a Standard Schema'
}

/**
 * Throws if a query is malformed. With `toLoad`, a key must come with its `fn`. Production checks
 * only what may depend on data: that there is a URL or a key at all.
 */
export function checkQuery(query: QueryObject, toLoad?: boolean): void {
  if (hasEnv && process.env.NODE_ENV !== 'production') {
    const fault = faultOf(query, toLoad)
    if (fault) throw new TypeError(`Malformed query: ${fault}`)
    checkOptions(query)
    warnOfUnknownFields(query)
  }
  if (!(query?.key ?? query?.url)) throw new TypeError('Malformed query: it has no url or key')
}

/** An id, with a copy of the key that it was made from. */
export interface Identity {
  id: string
  key?: readonly unknown[]
}

/** Whether a key is sure to equal `last`. An object in it may have changed in place. */
function isSameKey(key: readonly unknown[], last?: readonly unknown[]): boolean {
  return (
    key.length === last?.length &&
    last.every((part, at) => part === key[at] && typeof part !== 'object')
  )
}

/**
 * The id of a query's entry. A plain GET's is its canonical URL. What else sets a request apart
 * follows a `#`, and its headers follow a second line break. A hook passes its `last` identity,
 * which spares most renders the work.
 */
export function identify(query: QueryRef, toLoad?: boolean, last?: Identity): string {
  if (query && typeof query === 'string' && (query === last?.id || !/[?#]/.test(query)))
    return query
  const object = toObject(query)
  checkQuery(object, toLoad)
  if (object.key) return isSameKey(object.key, last?.key) ? last!.id : keyId(object.key)

  const { as = 'json', body } = object
  const method = methodOf(object)
  const headers = headersOf(object.headers)
  const url = canonical(withParams(object)) || '?'
  const names = headerNamesOf(object)
  const form = names ? [method, as, body, names] : [method, as, body]
  if (headers.length) return url + keyId([form, headers.sort()])
  return method === 'GET' && as === 'json' && body == null && !names ? url : url + keyId([form])
}

/** Whether an id is that of a request with headers of its own. It must never leave this client. */
export function hasOwnHeaders(id: string): boolean {
  return /^[^#]+#\n.*\n/s.test(id)
}
