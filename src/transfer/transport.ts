import { asyncIteratorOf, canRewrap, resolve, type Transport } from '../http'
import { hasEnv, warn } from '../shared/dev'
import { allowsBody, downloadProgress, type Report } from './progress'
import { hasStreams, obstacleOf, sendByXhr, type Outgoing } from './xhr'

/** The same reply, which reports its body's progress as it is read. No chunk is kept. */
function countReply(response: Response, report: Report): Response {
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

/** The body as XMLHttpRequest takes it. A file is passed on by reference, and is never read here. */
async function bodyOf(input: string | Request, init: RequestInit): Promise<unknown> {
  if (typeof input === 'string') {
    const body = init.body ?? null
    const isStream = Object(body).getReader ?? asyncIteratorOf(Object(body))
    return isStream ? new Response(body).blob() : body
  }
  // React Native's Request cannot read a FormData back, but keeps it here.
  if ('_bodyInit' in input) return input._bodyInit ?? null
  // Middleware may have replaced the body, so it must come from the Request.
  const blob = await input.blob()
  return blob.size ? blob : null
}

/**
 * Sends a request and reports its progress. One with a body goes by XMLHttpRequest. Any other goes by
 * the client's own `fetch`, where its reply can be counted as a stream.
 */
export function withProgress(
  hasBody: boolean,
  listener: Report,
  isUploadRead: () => boolean,
): Transport {
  return async (input, init, { config: { fetch: own }, onProgress }) => {
    const report: Report = (changes) => {
      // The default timeout then limits silence, and not the length of a download.
      onProgress?.()
      listener(changes)
    }
    const request: Outgoing = { ...init, url: typeof input === 'string' ? input : input.url }
    // A retry, or a replay after a token refresh, starts again.
    report({ upload: undefined, download: undefined })

    const wantsXhr = (hasBody || !hasStreams()) && typeof XMLHttpRequest !== 'undefined'
    const obstacle = wantsXhr && obstacleOf(request)
    if (hasEnv && process.env.NODE_ENV !== 'production') {
      if (obstacle) {
        warn(
          `useTransfer shows no upload progress with ${obstacle}, which only fetch can obey. ` +
            "A secret header sets mode or redirect too, unless the request says redirect: 'follow'.",
        )
      } else if (wantsXhr && own) {
        warn("useTransfer uploads by XMLHttpRequest, not by the client's fetch. Use middleware.")
      }
    }
    if (!wantsXhr || obstacle) return countReply(await (own ?? fetch)(input, init), report)
    const body = (await bodyOf(input, init)) as XMLHttpRequestBodyInit | null
    // To another origin, listening to an upload forces a preflight.
    const isFree = resolve(request.url).origin === globalThis.location?.origin
    return sendByXhr(request, body, report, isFree || isUploadRead() || !!onProgress)
  }
}
