// What the middleware here knows about an attempt, beyond the public context.

import type { RequestConfig } from '../client'
import type { Exchange, MiddlewareContext } from '../http'

/** A request's options, with what marks a token refresh. */
export type Config = RequestConfig & { isRefresh?: boolean }

/** The options of the client that is making this request. */
export function configOf(context: MiddlewareContext): Config {
  // A user's own test may call a middleware with nothing but the public context.
  return (context as Exchange).config ?? {}
}

/**
 * Whether `auth`'s refresh made this request. Other requests wait for it while they hold a slot or
 * are a circuit's probe, so nothing here may hold it back.
 */
export function isRefresh(context: MiddlewareContext): boolean {
  return !!configOf(context).isRefresh
}

/** Whether the attempt was aborted by its timeout, and not by a caller who lost interest. */
export function hasTimedOut(context: MiddlewareContext): boolean {
  return (context as Exchange).failure?.name === 'TimeoutError'
}

/** Lets go of a reply that nobody will read, and so of its connection and its slot. */
export function discard(response: Response): void {
  response.body?.cancel?.().catch(() => {})
}
