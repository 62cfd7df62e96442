import { NetworkError } from './errors'
import type { Exchange, HttpRequest } from './types'
import { locate, pairsOf } from './url'

/** A request's method in capitals. */
export function methodOf({ method, body }: HttpRequest): string {
  return method?.toUpperCase() ?? (body == null ? 'GET' : 'POST')
}

/** Whether `fetch` knows how to send a body. Checked by shape, since test runners mix realms. */
function isRaw(body: unknown): boolean {
  const kind = Object.prototype.toString.call(body)
  return (
    /String|Blob|File|FormData|URLSearchParams|Buffer|Stream/.test(kind) ||
    ArrayBuffer.isView(body) ||
    typeof (body as FormData).append === 'function'
  )
}

/** Sends a request through `baseUrl`, headers and middleware. Returns the reply unread, and its URL. */
export async function send(request: HttpRequest, exchange: Exchange): Promise<[Response, string]> {
  const { config, signal } = exchange
  const { target, origin } = locate(config, request)
  const method = methodOf(request)
  const label = (exchange.label = `${method} ${target.pathname}`)
  exchange.origin = origin

  const isJson = request.body != null && !isRaw(request.body)
  const body = (isJson ? JSON.stringify(request.body) : request.body) as BodyInit | undefined
  if (body != null && /^(GET|HEAD)$/.test(method)) {
    throw new TypeError(`${label} cannot have a body`)
  }

  const shared = target.origin === origin ? config.headers : undefined
  const headers = new Headers()
  if (exchange.kind !== 'stream' && (request.as ?? 'json') === 'json') {
    headers.set('accept', 'application/json, */*;q=0.8')
  }
  if (isJson) headers.set('content-type', 'application/json')
  const given = [typeof shared === 'function' ? await shared() : shared, request.headers]
  for (const [name, value] of given.flatMap((list) => pairsOf(list))) {
    try {
      headers.set(name, value as string)
    } catch {
      // The platform's message would quote the value, which may be a secret.
      throw new TypeError(`${label}: the header "${name}" is not valid`)
    }
  }

  const transmit = async (...args: [string, RequestInit] | [Request]): Promise<Response> => {
    try {
      return await (config.fetch ?? fetch)(...(args as [Request]))
    } catch (cause) {
      const wasAborted = (args[1] ?? (args[0] as Request)).signal?.aborted
      throw wasAborted ? cause : new NetworkError(`${label} got no reply`, { cause })
    }
  }
  // `duplex` is required with a stream as the body.
  const init = { method, headers, body, signal, duplex: 'half' }
  const { middleware = [] } = config
  const run = (position: number, request: Request): Promise<Response> =>
    position < middleware.length
      ? middleware[position]!(request, async (next) => run(position + 1, next), exchange)
      : transmit(request)

  const { href } = target
  const response = await (middleware.length
    ? run(0, new Request(href, init))
    : transmit(href, init))
  if (!response) throw new TypeError(`${label}: fetch or a middleware returned no Response`)
  return [response, href]
}
