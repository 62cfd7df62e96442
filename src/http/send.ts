import { clip } from '../shared/messages'
import { encodeBody } from './body'
import { modeFor, noteReply } from './browser-cache'
import { fetchOptionsOf } from './options'
import { checkRedirect } from './redirected'
import { transmit, transmitThroughMiddleware } from './transmit'
import type { Exchange, HttpRequest } from './types'
import { headersOf, locate, resolve } from './url'

/** A request's method in capitals. */
export function methodOf({ method, body }: HttpRequest): string {
  return method?.toUpperCase() ?? (body == null ? 'GET' : 'POST')
}

/** JSON before all else. Rails takes a list with the full wildcard for a browser's, and sends HTML. */
const ACCEPT_JSON = 'application/json, application/*;q=0.9, text/*;q=0.8'

/** Sends a request through `baseUrl`, headers and middleware. Returns the reply unread. */
export async function send(
  request: HttpRequest & Pick<Exchange, 'transport'>,
  exchange: Exchange,
): Promise<Response> {
  const { config, signal } = exchange
  const { baseUrl, middleware = [] } = config
  const target = locate(config, request)
  const method = methodOf(request)
  const label = (exchange.label = `${method} ${clip(target.pathname, 200)}`)
  exchange.url = target.href
  exchange.transport = request.transport
  // Finding the origin is slow, and nothing else needs it.
  if (config.headers || middleware.length) {
    exchange.origin = (baseUrl ? resolve(`${baseUrl}`) : globalThis.location)?.origin
  }

  // A plain object, since a user's `fetch` that spreads a `Headers` would lose them all.
  const headers: Record<string, string> = {}
  if ((request.as ?? 'json') === 'json') headers.accept = ACCEPT_JSON
  const isGet = /^(GET|HEAD)$/.test(method)
  let body: BodyInit | undefined
  let bodyType: string | undefined
  if (request.body != null) {
    if (isGet) throw new TypeError(`${label} cannot have a body`)
    ;[body, bodyType] = encodeBody(request.body, exchange)
    if (bodyType) headers['content-type'] = bodyType
  }

  const shared = target.origin === exchange.origin ? config.headers : undefined
  exchange.own = headersOf(request.headers)
  for (const [name, value] of [
    ...headersOf(typeof shared === 'function' ? await shared() : shared),
    ...exchange.own,
  ]) {
    try {
      if (value === null) delete headers[name]
      else new Headers().set(name, (headers[name] = value))
    } catch {
      // The platform's message would quote the value, which may be a secret.
      throw new TypeError(`${label}: the header "${name}" is not valid`)
    }
  }
  // Only a form knows its type, which for FormData holds the boundary.
  if (typeof (request.body as FormData | undefined)?.append === 'function') {
    const key = headers['idempotency-key']
    const fixed = key && config.encodeForm?.(body as FormData, key, config)
    if (fixed) [body, bodyType] = fixed
    if (bodyType) headers['content-type'] = bodyType
    else delete headers['content-type']
  }

  const options = fetchOptionsOf(request, config)
  // A write is never cached, but the page that it is redirected to may be. At home a mode is free.
  const usesCache = !options.cache && (isGet || target.origin === globalThis.location?.origin)
  const browserCache = usesCache && config.browserCache
  const name = method + target.href
  const cache = browserCache && modeFor(browserCache, name)
  if (cache) options.cache = cache

  // `duplex` is required with a stream as the body.
  const init = { method, headers, body, signal, duplex: 'half', ...options }
  const carry = middleware.length ? transmitThroughMiddleware : transmit
  const response = await carry(target.href, init, exchange)
  if (!response) throw new TypeError(`${label}: fetch or a middleware returned no Response`)
  if (response.ok) config.onReply?.()
  checkRedirect(request, method, response, exchange)
  if (browserCache && isGet) noteReply(browserCache, name, response)
  return response
}
