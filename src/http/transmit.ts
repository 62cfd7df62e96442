import { isNextServer } from '../shared/clock'
import { hasEnv } from '../shared/dev'
import { isFrameworkSignal } from '../shared/framework-signals'
import { asyncIteratorOf } from './body'
import { NetworkError } from './errors'
import { sendGuarded, type Hop } from './follow'
import { fetchOptionsOf } from './options'
import type { Exchange } from './types'

/** Calls `fetch`. Only a promise that it rejects means that no reply came. */
export function transmit(
  input: string | Request,
  init: RequestInit,
  exchange: Exchange,
): Promise<Response> {
  const { config, label } = exchange
  const send = config.fetch ?? globalThis.fetch
  if (!send) throw new TypeError(`${label}: there is no global fetch; give createClient one`)
  const { headers } = input as Request
  exchange.sent = headers ? Object.fromEntries(headers) : init.headers

  const hop: Hop = async (input, init) => {
    config.beforeSend?.()
    const reply = exchange.transport?.(input, init, exchange) ?? send(input, init)
    try {
      return await reply
    } catch (cause) {
      if (init.signal?.aborted || isFrameworkSignal(cause)) throw cause
      if (hasEnv && process.env.NODE_ENV !== 'production' && globalThis.Request) {
        // `fetch` rejects a bad option as it does a dead network. This throws for the option alone.
        new Request('data:,', fetchOptionsOf(init))
      }
      const or = exchange.secret ? `, or a redirect that ${exchange.secret} may not follow` : ''
      throw new NetworkError(`${label} got no reply${or}`, { cause })
    }
  }
  return sendGuarded(hop, input, init, exchange)
}

/** Calls `fetch` at the end of the client's middleware. */
export function transmitThroughMiddleware(
  url: string,
  init: RequestInit,
  exchange: Exchange,
): Promise<Response> {
  const { middleware, fetch } = exchange.config
  const first = new Request(url, init)
  const requests: Request[] = (exchange.requests = [])

  const run = async (position: number, request: Request): Promise<Response> => {
    requests.push(request)
    const step = middleware![position]
    if (step) return step(request, (next) => run(position + 1, next), exchange)

    const last = initOf(request, first, init)
    if (fetch || !isNextServer()) return transmit(request, last, exchange)
    // Next.js answers a Request from its memo, retries too, and sends its body with no length.
    const isStream = asyncIteratorOf(Object(init.body))
    // A Blob, since Node 20 cannot send an ArrayBuffer again after a 307.
    const body = request.body && (isStream ? request.body : await request.blob())
    return transmit(request.url, { ...last, body, duplex: 'half' } as RequestInit, exchange)
  }
  return run(0, first)
}

/**
 * What goes beside a Request, for a custom `fetch` that spreads it: the options that were given,
 * some of which a Request forgets, and those that middleware has changed since the `first`.
 */
function initOf(request: Request, first: Request, given: RequestInit): RequestInit {
  const options: Record<string, unknown> = { ...fetchOptionsOf(given) }
  for (const [name, value] of Object.entries(fetchOptionsOf(request))) {
    // Copying a Request resets its referrer and its policy to these.
    const isReset = value === (name === 'referrer' ? 'about:client' : '')
    if (value !== first[name as keyof Request] && !isReset) options[name] = value
  }
  let headers: HeadersInit | undefined
  const init = {
    method: request.method,
    signal: request.signal,
    // Read late, so that it undoes nothing that a custom `fetch` has set on the Request.
    get headers() {
      return (headers ??= Object.fromEntries(request.headers))
    },
    set headers(own: HeadersInit) {
      headers = own
    },
  }
  return Object.assign(init, options)
}
