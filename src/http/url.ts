import type { HttpOptions, HttpRequest } from './types'

/** `encodeURIComponent`, which would throw on text that was cut inside an emoji. */
export function encode(text: string): string {
  return encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, '\ufffd'))
}

/** The names and values of an object, or of a list such as Headers, less the empty ones. */
export function pairsOf(list: object | undefined = []): [string, unknown][] {
  const pairs =
    Symbol.iterator in Object(list) ? (list as Map<string, unknown>) : Object.entries(list ?? [])
  return [...pairs].filter(([, value]) => value != null)
}

/** A parameter or a part of a path as text. `what` names it if it has no such form. */
export function toText(value: unknown, what: string): string {
  const plain = (value as Date | undefined)?.toJSON ? (value as Date).toJSON() : value
  if (plain != null && Object(plain) !== plain) return String(plain)
  throw new TypeError(`${what} must be a string, number, boolean or valid Date`)
}

/** A request's URL with its params appended, less the fragment, which is never sent. */
export function withParams({ url, params }: HttpRequest): string {
  const [address = ''] = String(url).split('#')
  if (!params) return address
  const search = pairsOf(params)
    .flatMap(([name, value]) =>
      [value]
        .flat()
        .filter((item) => item != null)
        .map((item) => `${encode(name)}=${encode(toText(item, `The param "${name}"`))}`),
    )
    .join('&')
  return search ? address + (address.includes('?') ? '&' : '?') + search : address
}

/** The one spelling of a URL whatever the order and the escaping of its params. */
export function canonical(url: string): string {
  const start = url.indexOf('?')
  if (start < 0) return url
  const nameOf = (pair: string): string => pair.split('=')[0]!
  const search = url
    .slice(start + 1)
    .replace(/[^&=]+/g, (part) => {
      try {
        return encode(decodeURIComponent(part.replace(/\+/g, ' ')))
      } catch {
        return part // Not UTF-8, so only the server knows what it means.
      }
    })
    .split('&')
    .filter(Boolean)
    // By name alone: the order of a repeated name's values has meaning.
    .sort((a, b) => +(nameOf(a) > nameOf(b)) - +(nameOf(a) < nameOf(b)))
    .join('&')
  return url.slice(0, search ? start + 1 : start) + search
}

/** Where a request goes, and the origin that may be sent the client's headers. */
export function locate(
  { baseUrl = '' }: HttpOptions,
  request: HttpRequest,
): { target: URL; origin: string | undefined } {
  const page = globalThis.document?.baseURI ?? globalThis.location?.href
  const resolve = (url: string): URL | undefined => {
    try {
      return new URL(url, page)
    } catch {
      return undefined // The platform's message would quote the query string.
    }
  }
  const written = withParams(request)
  const isAbsolute = /^((\w+:)?\/\/|data:|blob:)/i.test(written)
  const joined =
    isAbsolute || !baseUrl
      ? written
      : `${String(baseUrl).replace(/\/+$/, '')}/${written.replace(/^\//, '')}`
  const target = resolve(joined)
  if (!target) {
    const cause = isAbsolute ? 'is not a valid URL' : 'is relative: set an absolute baseUrl'
    throw new TypeError(`${joined.split('?')[0]} ${cause}`)
  }
  return {
    target,
    origin: baseUrl ? resolve(String(baseUrl))?.origin : globalThis.location?.origin,
  }
}
