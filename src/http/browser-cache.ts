// How a request uses the browser's HTTP cache. Chromium skips its cache of preflights for any request
// that has a mode, so one is chosen only where it changes what comes back.

import { headerOf } from './read'
import type { BrowserCache } from './types'

/** The mode for a request, which is named by its method and URL. */
export function modeFor(
  { replies, mayHoldOthers, mustRevalidate }: BrowserCache,
  name: string,
): 'reload' | 'no-cache' | undefined {
  const isReusable = replies.get(name)
  // Not `no-cache`, as a 304 would confirm the other user's reply.
  if (mayHoldOthers && isReusable === undefined) return 'reload'
  if (mustRevalidate && isReusable !== false) return 'no-cache'
}

/** Notes a reply to a GET or a HEAD. A failure may have left an older reply in that cache. */
export function noteReply({ replies }: BrowserCache, name: string, response: Response): void {
  /** What is forgotten is only asked for with a mode again. */
  const MOST_REPLIES = 10_000
  if (replies.size >= MOST_REPLIES) replies.clear()
  const control = headerOf(response, 'cache-control') ?? ''
  const hasLifetime =
    /max-age=(?!0\b)|stale-/i.test(control) ||
    headerOf(response, 'expires') ||
    headerOf(response, 'last-modified')
  const isReusable = !!hasLifetime && !/no-(store|cache(?!=))/i.test(control)
  // The redirect may have a lifetime of its own.
  if (response.ok) replies.set(name, isReusable || response.redirected)
  else replies.delete(name)
}
