import { canRewrap } from '../http'
import { allowsBody, downloadProgress, type Report } from './progress'

/** The same reply, which reports its body's progress as it is read. No chunk is kept. */
export function countReply(response: Response, report: Report): Response {
  const { ok, body, status, statusText, headers, url, redirected, type } = response
  if (!ok || !canRewrap(response) || !allowsBody(status)) return response

  let loaded = 0
  report({ download: downloadProgress(loaded, headers) })
  const reader = body!.getReader()
  const counted = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await reader.read()
      if (done) return controller.close()
      report({ download: downloadProgress((loaded += value.byteLength), headers) })
      controller.enqueue(value)
    },
    cancel: (reason) => reader.cancel(reason),
  })
  return Object.defineProperties(new Response(counted, { status, statusText, headers }), {
    url: { value: url },
    redirected: { value: redirected },
    type: { value: type },
  })
}
