// A write that starts as its page goes. The app's listener may be the first to hear of that, so it
// is read from the event that is being handled.

import { keepaliveBytes, type HttpOptions, type HttpRequest } from '../http'

function currentEvent(): string | undefined {
  return (globalThis as { event?: { type?: string } }).event?.type
}

/** Whether the running code answers the page's being left. */
export function isPageLeaving(): boolean {
  return ['pagehide', 'unload'].includes(currentEvent()!)
}

/** The same, or its being hidden or about to be left. After those it may go on living. */
export function isPageHiding(): boolean {
  const type = currentEvent()
  const isHiding = type === 'visibilitychange' && globalThis.document?.visibilityState === 'hidden'
  return isHiding || type === 'beforeunload' || isPageLeaving()
}

/** What is left of the bytes that a page's `keepalive` requests share. A browser refuses any more. */
let room = 64 * 1024

/** Runs `send`, with `keepalive` on the request if the page is going and the body fits. */
export function outlivingPage<Request extends HttpRequest>(
  request: Request,
  config: HttpOptions,
  send: (request: Request) => Promise<unknown>,
): Promise<unknown> {
  if (!isPageHiding() || (request.keepalive ?? config.keepalive) !== undefined) return send(request)
  const bytes = keepaliveBytes(request.body, config)
  if (bytes > room) return send(request)
  room -= bytes
  return send({ ...request, keepalive: true }).finally(() => (room += bytes))
}
