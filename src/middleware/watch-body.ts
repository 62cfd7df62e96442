import { canRewrap } from '../http'

/** How much is read before anyone asks, so that a small reply ends even if nobody reads it. */
const READ_AHEAD = 64 * 1024

/** Whether `new Response` would take this reply's body and status. */
function hasStream(response: Response): boolean {
  const { status } = response
  return canRewrap(response) && status >= 200 && status < 600 && ![204, 205, 304].includes(status)
}

/** The same reply, with `onEnd` called when its body has all come, has broken or is cancelled. */
export function watchBody(response: Response, onEnd: () => void): Response {
  if (!hasStream(response)) {
    onEnd()
    return response
  }
  const reader = response.body!.getReader()
  // A stream that breaks while its queue is full is not being pulled, but still says so here.
  reader.closed.catch(onEnd)
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await reader.read()
        if (!done) return controller.enqueue(value)
        onEnd()
        controller.close()
      },
      cancel(reason) {
        onEnd()
        return reader.cancel(reason)
      },
    },
    { highWaterMark: READ_AHEAD, size: (chunk) => chunk.byteLength },
  )
  const { status, statusText, headers, url, redirected, type } = response
  return Object.defineProperties(new Response(body, { status, headers }), {
    // The constructor refuses a reason phrase that `fetch` has decoded as UTF-8.
    statusText: { value: statusText },
    url: { value: url },
    redirected: { value: redirected },
    type: { value: type },
  })
}
