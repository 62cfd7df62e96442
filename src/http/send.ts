import { NetworkError } from './errors'
import type { Exchange, HttpRequest } from './types'
import { locate, pairsOf, resolve } from './url'

/** A request's method in capitals. */
export function methodOf({ method, body }: HttpRequest): string {
  return method?.toUpperCase() ?? (body == null ? 'GET' : 'POST')
}

/**
 * Whether `fetch` knows how to send a body. Checked by shape, since test runners mix realms and
 * React Native's Blob and FormData have no tag.
 */
function isRaw(body: object): boolean {
  return (
    /String|Blob|File|Stream|Buffer|View|\wArray/.test(Object.prototype.toString.call(body)) ||
    body instanceof Blob ||
    typeof ((body as FormData).append ?? body[Symbol.asyncIterator as never]) === 'function'
  )
}

/** Sends a request through `baseUrl`, headers and middleware. Returns the reply unread. */
export async function send(request: HttpRequest, exchange: Exchange): Promise<Response> {
  const { config, signal } = exchange
  const { baseUrl, middleware = [] } = config
  const target = locate(config, request)
  const method = methodOf(request)
  const label = (exchange.label = `${method} ${target.pathname}`)
  exchange.url = target.href
  // Finding the origin is slow, and nothing else needs it.
  if (config.headers || middleware.length) {
    exchange.origin = (baseUrl ? resolve(`${baseUrl}`) : globalThis.location)?.origin
  }

  // A plain object, since a user's `fetch` that spreads a `Headers` would lose them all.
  const headers: Record<string, string> = {}
  if ((request.as ?? 'json') === 'json') headers.accept = 'application/json, */*;q=0.8'
  let { body } = request
  if (body != null) {
    if (/^(GET|HEAD)$/.test(method)) throw new TypeError(`${label} cannot have a body`)
    if (!isRaw(body)) {
      body = JSON.stringify(body)
      headers['content-type'] = 'application/json'
    }
  }

  const shared = target.origin === exchange.origin ? config.headers : undefined
  for (const list of [typeof shared === 'function' ? await shared() : shared, request.headers]) {
    for (const [name, value] of pairsOf(list)) {
      try {
        new Headers().set(name, (headers[name.toLowerCase()] = `${value}`))
      } catch {
        // The platform's message would quote the value, which may be a secret.
        throw new TypeError(`${label}: the header "${name}" is not valid`)
      }
    }
  }
  // Only `fetch` knows a form's type, which for FormData holds the boundary.
  if ((body as FormData | undefined)?.append) delete headers['content-type']

  const transmit = async (input: string | Request, init?: RequestInit): Promise<Response> => {
    const { headers, signal } = init ?? (input as Request)
    exchange.sent = headers
    config.beforeSend?.()
    try {
      return await (config.fetch ?? fetch)(input, init)
    } catch (cause) {
      throw signal?.aborted ? cause : new NetworkError(`${label} got no reply`, { cause })
    }
  }
  const requests: Request[] = (exchange.requests = [])
  const run = async (position: number, request: Request): Promise<Response> => {
    requests.push(request)
    return position < middleware.length
      ? middleware[position]!(request, (next) => run(position + 1, next), exchange)
      : transmit(request)
  }

  // `duplex` is required with a stream as the body.
  const init = { method, headers, body: body as BodyInit, signal, duplex: 'half' }
  const response = await (middleware.length
    ? run(0, new Request(target.href, init))
    : transmit(target.href, init))
  if (!response) throw new TypeError(`${label}: fetch or a middleware returned no Response`)
  return response
}
