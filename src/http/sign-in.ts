import { HttpError } from './errors'
import { headerOf } from './read'
import type { Exchange } from './types'

/** A whole path segment that names a sign-in, or a parameter that says where to go after one. */
const SIGN_IN =
  /^[^?]*\/((wp-)?(log|sign)[-_]?[io]n|sso|o?auth(2|orize)?|sessions?\/new)([./?;]|$)|[?&](next|continue|(return|redirect|callback)_?(to|ur[il]))=/i

/** The writes that end on a sign-in page when they succeed: signing out or up, a new password. */
const LEADS_TO_SIGN_IN = /(log|sign)[-_]?(out|off|up)|\/(register|sessions?)\/?$|password/i

/**
 * Throws if a write was redirected to a sign-in page, which is how a server that uses cookies
 * says 401. A redirect to any other page is how it shows what the write has made.
 */
export function checkSignedIn(response: Response, { label, url }: Exchange): void {
  // React Native tells of a redirect only by the URL.
  const isRedirected = response.redirected ?? response.url !== url
  const page = response.url?.replace(/^.*?\/\/[^/]*/, '')
  if (
    isRedirected &&
    SIGN_IN.test(page) &&
    /html/i.test(headerOf(response, 'content-type')!) &&
    !LEADS_TO_SIGN_IN.test(label!)
  ) {
    const reply = { status: 401, body: undefined, headers: response.headers, url: url! }
    throw new HttpError(`${label} was redirected to sign in at ${page.split(/[?;]/)[0]}`, reply)
  }
}
