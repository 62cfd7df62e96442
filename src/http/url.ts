import type { HttpOptions, HttpRequest, RequestHeaders } from './types'

/** `encodeURIComponent`, which would throw on text that was cut inside an emoji. */
export function encode(text: string): string {
  return encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, '\ufffd'))
}

function entriesOf(list: object | undefined): [string, unknown][] {
  if (!list) return []
  return (list as Headers)[Symbol.iterator] ? [...(list as Headers)] : Object.entries(list)
}

/** The names and values of an object, or of a list such as Headers, less the empty ones. */
export function pairsOf(list?: object): [string, unknown][] {
  return entriesOf(list).filter(([, value]) => value != null)
}

/** Request headers by their names in lower case. `null` stays, since it removes the client's. */
export function headersOf(list: RequestHeaders | undefined): [string, string | null][] {
  return entriesOf(list)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name.toLowerCase(), value === null ? value : `${value}`])
}

/** A parameter or a part of a path as text. `what` names it if it has no such form. */
export function toText(value: unknown, what: string): string {
  const plain = (value as Date | undefined)?.toJSON ? (value as Date).toJSON() : value
  if (plain != null && Object(plain) !== plain) return `${plain}`
  throw new TypeError(`${what} must be a string, number, boolean or valid Date`)
}

/** One parameter as `name=value` pairs. What is nested in it goes under names with brackets. */
function toPairs(name: string, value: unknown, depth = 0): string[] {
  /** Deeper than any server reads. It is what stops a cycle. */
  const MAX_DEPTH = 32
  const isNested = (item: unknown): boolean =>
    depth < MAX_DEPTH && item != null && (Array.isArray(item) || isRecord(item))
  if (value == null) return []
  if (!isNested(value)) return [`${encode(name)}=${encode(toText(value, `The param "${name}"`))}`]
  return Object.entries(value).flatMap(([field, item]) => {
    const repeatsName = Array.isArray(value) && !isNested(item)
    // A field that has brackets of its own, such as `tags[]`, keeps them outside.
    return toPairs(repeatsName ? name : name + field.replace(/^[^[]*/, '[$&]'), item, depth + 1)
  })
}

/** Whether a value is an object literal, from any realm. */
function isRecord(value: unknown): boolean {
  const prototype: unknown = Object.getPrototypeOf(value)
  return !(prototype && Object.getPrototypeOf(prototype)) && !(value as Date).toJSON
}

/** A request's URL with its params appended, less the fragment, which is never sent. */
export function withParams({ url, params }: HttpRequest): string {
  const address = `${url}`.split('#')[0]!
  if (!params) return address
  const search = pairsOf(params)
    .flatMap(([name, value]) => toPairs(name, value))
    .join('&')
  return search ? address + (address.includes('?') ? '&' : '?') + search : address
}

/** The one spelling of a URL whatever the order and the escaping of its params. */
export function canonical(url: string): string {
  const [address, written = ''] = url.split(/\?(.*)/s) as [string, string?]
  const nameOf = (pair: string): string => pair.split(/=|%5B/)[0]!
  const search = written
    .replace(/[^&=]+/g, (part) => {
      try {
        return encode(decodeURIComponent(part.replace(/\+/g, ' ')))
      } catch {
        return part // Not UTF-8, so only the server knows what it means.
      }
    })
    .split('&')
    .filter(Boolean)
    // By the name before any bracket: order has meaning in `id=2&id=1`, and in `sort[b]&sort[a]`.
    .sort((a, b) => +(nameOf(a) > nameOf(b)) - +(nameOf(a) < nameOf(b)))
    .join('&')
  return search ? `${address}?${search}` : address
}

/** Matches a URL that does not go under `baseUrl`. */
export const ABSOLUTE = /^(([\w-]+:)?\/\/|data:|blob:)/

/** The parts of a URL that every platform can give. */
export type Target = Pick<URL, 'href' | 'origin' | 'pathname'>

/** A URL as the platform reads it. */
function parse(url: string, page: string | undefined): Target {
  try {
    // Older React Native adds a slash to the end of a URL, where the `#` keeps it out of the path,
    // and throws when asked for any part but `href`. If there is no path, it adds one at the `#`.
    const withPath = url.replace(/^\w+:\/\/[^/?#]+(?=\?)/, '$&/')
    const [href, origin, pathname] = /^(data:|blob:|[^/]+\/\/[^/?#]*)([^?#]*)[^#]*/.exec(
      new URL(`${withPath}#`, page).href,
    )!
    return { href, origin: origin!, pathname: pathname! }
  } catch {
    // The platform's message would quote the query string.
    const cause = ABSOLUTE.test(url) ? 'is not a valid URL' : 'is relative: set an absolute baseUrl'
    throw new TypeError(`${url.split('?')[0]} ${cause}`)
  }
}

/** Matches a URL whose path and query no parser would change, and takes off its origin. */
const PLAIN = /^(https?:\/\/[\w.:-]+)?((?:\/[\w-][\w.-]*)+\/?)(\?[\w%&=.-]+)?$/

/** The origin of the last plain URL, with how it was written and the page that it was read on. */
let last: { written?: string; page?: string; origin: string } | undefined

/** A URL as `fetch` will understand it. */
export function resolve(url: string): Target {
  const page = globalThis.document?.baseURI ?? globalThis.location?.href
  const [, written, pathname, search = ''] = PLAIN.exec(url) ?? []
  // Parsing is the dearest step in preparing a request, and most go to the same origin.
  if (pathname && last && last.written === written && last.page === page) {
    return { href: last.origin + pathname + search, origin: last.origin, pathname }
  }
  const target = parse(url, page)
  if (target.pathname === pathname) last = { written, page, origin: target.origin }
  return target
}

/** Where a request goes. */
export function locate({ baseUrl }: HttpOptions, request: HttpRequest): Target {
  const written = withParams(request)
  const base = baseUrl && !ABSOLUTE.test(written) && `${baseUrl}`.replace(/\/*$/, '/')
  return resolve(base ? base + written.replace(/^\//, '') : written)
}
