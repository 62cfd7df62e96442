// A success may be the answer to another request than the one that was made.

import { HttpError, UnansweredError } from './errors'
import type { Exchange, HttpRequest } from './types'

/** A URL less its query and its path parameters, which may hold secrets. */
function addressOf(url: string): string {
  return url.split(/[?;#]/)[0]!
}

/** The path of a URL, less any slash at its end. */
function pathOf(url: string): string {
  return addressOf(url).replace(/^\w+:\/\/[^/]*|\/$/g, '')
}

/** Where a request ended, if it was redirected. React Native tells of that only by the URL. */
export function redirectOf({ redirected, url }: Response, exchange: Exchange): string | undefined {
  // Middleware may have sent it elsewhere.
  const wasAsked = [exchange, ...(exchange.requests ?? [])].some((request) => request.url === url)
  return url && (redirected ?? !wasAsked) ? addressOf(url) : undefined
}

/** Throws if a redirect has led to the sign-in page, or may have turned a POST into a GET. */
export function checkRedirect(
  { redirect }: HttpRequest,
  method: string,
  response: Response,
  exchange: Exchange,
): void {
  const { config, label, url, postRedirect = 301 } = exchange
  const { signInPage } = config
  const end = redirectOf(response, exchange)
  if (!end) return
  const isSignIn =
    typeof signInPage === 'function'
      ? signInPage(response.url)
      : signInPage && pathOf(signInPage) === pathOf(end)
  if (isSignIn && !redirect) {
    const reply = { status: 401, body: undefined, headers: response.headers, url: url! }
    throw new HttpError(`${label} was redirected to sign in at ${pathOf(end)}`, reply)
  }
  // POST /todos ── 301 ── GET /todos/ ── 200, with the list
  const hasMoved = pathOf(end) === pathOf(url!) && end !== addressOf(url!)
  // No server sends a 301 to show what it has saved.
  const isInDoubt = exchange.postRedirect === 301 || (hasMoved && postRedirect < 303)
  if (isInDoubt && method === 'POST' && response.status === 200) {
    throw new UnansweredError(`${label} was redirected, and may have become a GET: use ${end}`)
  }
}
