// `fetch` follows a redirect to another origin with all headers but `Authorization` and `Cookie`,
// and does not say whether a POST was still one at the end.

import { asyncIteratorOf } from './body'
import { UnansweredError } from './errors'
import { isBrowser, isReactNative } from './platform'
import { headerOf } from './read'
import type { Exchange } from './types'
import { resolve } from './url'

/** The names of headers that say that they hold a secret, which `fetch` does not know. */
const SECRET =
  /^(?!authorization$|.*([cx]srf|forgery|verif|idempot)).*(key|token|secret|passw|auth(?!or\b)|credential|session|jwt)/

/** One call of `fetch`. */
export type Hop = (input: string | Request, init: RequestInit) => Promise<Response>

/**
 * Sends a request so that no secret follows it to another origin, unless the app sets `redirect`.
 * It adds to `init`, since a copy would read the `headers` of middleware's too early.
 */
export function sendGuarded(
  hop: Hop,
  input: string | Request,
  init: RequestInit,
  exchange: Exchange,
): Promise<Response> {
  const { method, redirect, mode } = init
  const headers = exchange.sent as Record<string, string>
  const secrets = redirect ? [] : Object.keys(headers).filter((name) => SECRET.test(name))
  // A transfer goes by XMLHttpRequest, which like React Native follows whatever it is told.
  const isFollowed = (!redirect || redirect === 'follow') && !exchange.transport
  // Node 20 cannot send bytes again after a 307.
  const isWrite = isFollowed && (method === 'POST' || !!init.body)
  if (!(secrets.length || (isWrite && !isBrowser())) || isReactNative()) return hop(input, init)
  if (!isBrowser()) return follow(hop, input, init, secrets, exchange)

  // A browser hides where a redirect leads. It can only keep a request to the page's own origin.
  if (!mode && resolve(urlOf(input)).origin === location.origin) {
    exchange.secret = secrets[0]
    return hop(input, Object.assign(init, { mode: 'same-origin' }))
  }
  return hop(input, Object.assign(init, { redirect: 'manual' })).then((response) => {
    if (response.type !== 'opaqueredirect') return response
    throw new UnansweredError(
      `${exchange.label} was redirected, which ${secrets[0]} may not follow without redirect: 'follow'`,
    )
  })
}

function urlOf(input: string | Request): string {
  return (input as Request).url ?? input
}

/** Follows redirects as the Fetch standard does, and drops `secrets` on leaving an origin. */
async function follow(
  hop: Hop,
  input: string | Request,
  init: RequestInit,
  secrets: string[],
  exchange: Exchange,
): Promise<Response> {
  const MOST_REDIRECTS = 20
  let url = urlOf(input)
  let { method, body } = init
  const copy = (input as Request).body && (input as Request).clone()
  const headers = { ...(exchange.sent as Record<string, string>) }
  let response = await hop(input, Object.assign(init, { redirect: 'manual' }))

  for (let count = 0; ; count++) {
    const status = response?.status
    const location = /^30[12378]$/.test(`${status}`) && headerOf(response, 'location')
    if (!location) {
      return count ? Object.defineProperty(response, 'redirected', { value: true }) : response
    }
    response.body?.cancel?.().catch(() => {})
    const next = new URL(location, url)
    if (method === 'POST') exchange.postRedirect = status
    const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST'
    if (becomesGet) [method, body] = ['GET', undefined]
    else if (copy && !count) body = await copy.blob()
    if (count === MOST_REDIRECTS || !/^https?:/.test(next.href) || asyncIteratorOf(Object(body))) {
      throw new UnansweredError(`${exchange.label} met a ${status} that it cannot follow`)
    }
    const isLeaving = next.origin !== resolve(url).origin
    for (const name in headers) {
      const isPrivate =
        secrets.includes(name) || /^((proxy-)?authorization|cookie|host)$/.test(name)
      if ((isLeaving && isPrivate) || (becomesGet && /^content-/.test(name))) delete headers[name]
    }
    url = next.href
    response = await hop(url, { ...init, method, headers: { ...headers }, body })
  }
}
