import { apiPath, isApiUrl } from '../server/paths'
import type { RequestLog } from './request-log'

const STREAM_TYPES = /event-stream|ndjson/

/**
 * Logs the page's requests to the demo API until `stop` aborts. It watches `fetch` itself, because
 * a service worker is not told of aborts, and because some stories fetch without the library.
 */
export function watchFetch(log: RequestLog, stop: AbortSignal): void {
  const original = window.fetch
  stop.addEventListener('abort', () => (window.fetch = original))

  window.fetch = async (input, init) => {
    if (!isApiUrl(input instanceof Request ? input.url : String(input))) {
      return original(input, init)
    }
    const request = new Request(input, init)
    const signal = AbortSignal.any([request.signal, stop])
    const id = log.start(request.method, apiPath(request.url))
    const onError = (): void => log.update(id, { state: signal.aborted ? 'aborted' : 'failed' })
    try {
      const response = await original(request, { signal })
      const { ok, status, headers, body } = response
      if (!ok || !body || !STREAM_TYPES.test(headers.get('Content-Type') ?? '')) {
        log.update(id, { state: ok ? 'done' : 'failed', status })
        return response
      }
      log.update(id, { state: 'open', status })
      const { readable, writable } = new TransformStream()
      body.pipeTo(writable).then(() => log.update(id, { state: 'done' }), onError)
      return new Response(readable, response)
    } catch (error) {
      onError()
      throw error
    }
  }
}
