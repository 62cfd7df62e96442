import { checkAmount, toError } from '../cache'
import { fetchOptionsOf, HttpError, NetworkError, resolve, type Middleware } from '../http'
import { isFrameworkSignal } from '../shared/framework-signals'
import { CircuitOpenError } from './errors'
import { isRefresh } from './exchange'
import { hedge } from './hedge'

/** The options of `mirrors`. */
export interface MirrorsOptions {
  /** How long to wait for an answer before also asking the next origin, in ms. Default 2,000. */
  hedgeAfter?: number
  /** More headers that mirrors may see, such as `'authorization'`. Default: none. */
  forwardHeaders?: readonly string[]
}

/** The headers that describe a read, and say nothing of who makes it. */
const HARMLESS_HEADERS = ['accept', 'accept-language', 'content-type', 'range']

/**
 * Sends a read to the next origin when one fails or is slow. The first success wins, and the rest
 * are aborted. Mirrors get no credentials, unless `forwardHeaders` names them.
 *
 * @example
 * mirrors(['https://eu.example.com', 'https://us.example.com'], { hedgeAfter: 500 })
 */
export function mirrors(
  origins: readonly (string | URL)[],
  options: MirrorsOptions = {},
): Middleware {
  const { hedgeAfter = 2000, forwardHeaders = [] } = options
  checkAmount('hedgeAfter', hedgeAfter)
  if (!Array.isArray(origins)) throw new TypeError('mirrors needs an array of origins')
  if (!Array.isArray(forwardHeaders)) throw new TypeError('forwardHeaders must be an array')
  const listed = origins.map(toOrigin)
  const shown = [...HARMLESS_HEADERS, ...forwardHeaders]

  return async (request, next, context) => {
    if (context.kind !== 'read' || isRefresh(context)) return next(request)
    const { href, origin: first, pathname } = resolve(request.url)
    const others = new Set(listed.filter((origin) => origin !== first))
    const isMirrored = first === context.origin || listed.includes(first)
    if (!isMirrored || !others.size) return next(request)

    const { method } = request
    // From a clone, because React Native cannot copy a Request whose body has been read.
    const body = /^(GET|HEAD)$/.test(method) ? undefined : await request.clone().arrayBuffer()

    const ask = async (origin: string, signal: AbortSignal): Promise<Response> => {
      const url = origin + href.slice(first.length)
      const copy =
        origin === first
          ? new Request(request, { body, signal })
          : new Request(url, {
              ...fetchOptionsOf(request),
              method,
              headers: pick(request, shown),
              body,
              signal,
            })
      const response = await next(copy)
      const { status, headers } = response
      // A mirror may lag, and lacks the credentials, so only the first origin's "no" is an answer.
      if (origin === first ? !isOutage(status) : !(status > 299)) return response
      const message = `${method} ${pathname} answered ${status}`
      throw new HttpError(message, { status, headers, url, body: undefined })
    }

    const order = [first, ...others]
    const outcome = await hedge(
      order.map((origin) => (signal) => outcomeOf(ask(origin, signal), signal)),
      hedgeAfter,
      request.signal,
      (errors) => allFailed(`${method} ${pathname}`, order, errors.map(toError)),
    )
    if ('thrown' in outcome) throw outcome.thrown
    return outcome.response
  }
}

/** How a request ended, if that settles the read. It rejects if the next origin is worth asking. */
async function outcomeOf(
  reply: Promise<Response>,
  signal: AbortSignal,
): Promise<{ response: Response } | { thrown: unknown }> {
  try {
    return { response: await reply }
  } catch (thrown) {
    // An abort that is not ours is the client's refusal to send, as after a sign-out.
    const isCalledOff = (thrown as Error | undefined)?.name === 'AbortError' && !signal.aborted
    if (isCalledOff || isFrameworkSignal(thrown)) return { thrown }
    throw thrown
  }
}

function toOrigin(address: string | URL, index: number): string {
  const text = String(address)
  if (/^https?:\/\/[^/?#@]+\/?$/i.test(text)) return resolve(text).origin
  throw new TypeError(`Mirror ${index + 1} must be an origin alone, such as https://example.com`)
}

function isOutage(status: number): boolean {
  return status >= 500 || status === 408 || status === 429
}

function pick({ headers }: Request, names: readonly string[]): Headers {
  const picked = new Headers()
  for (const name of names) if (headers.has(name)) picked.set(name, headers.get(name)!)
  return picked
}

/** The error that holds every origin's failure. */
function allFailed(label: string, origins: string[], errors: Error[]): Error {
  const cause = new AggregateError(errors)
  const [first] = errors as [Error]
  // With every circuit open a retry cannot help, and this is the error that says so.
  if (errors.every((error) => error instanceof CircuitOpenError)) {
    const { message, origin, retryAt } = first as CircuitOpenError
    return Object.assign(new CircuitOpenError(message, { origin, retryAt }), { cause })
  }

  const reasons = errors.map(
    (error, at) => `${origins[at]} ${(error as HttpError).status ?? error.name}`,
  )
  const error = new NetworkError(`${label} failed at every origin: ${reasons.join(', ')}`, {
    cause,
  })
  // The first origin's Retry-After still paces the retry.
  return Object.assign(error, { headers: (first as HttpError).headers })
}
