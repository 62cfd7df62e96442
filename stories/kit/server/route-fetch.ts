import type { RequestLog } from '../log/request-log'
import { apiPath, isApiUrl } from './paths'
import type { Server } from './serve'

const STREAM_TYPES = /event-stream|ndjson/

/**
 * Hands the page's requests for the demo API to `server`, and logs them, until `stop` aborts. It
 * stands in for `fetch` itself, because some stories fetch without the library.
 */
export function routeFetch(server: Server, log: RequestLog, stop: AbortSignal): void {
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
      // As over a network, an abort ends the wait and not the server's work.
      const response = await new Promise<Response>((resolve, reject) => {
        signal.throwIfAborted()
        signal.addEventListener('abort', () => reject(signal.reason))
        server(request).then(resolve, reject)
      })
      const { ok, status, headers, body } = response
      const isStream = ok && !!body && STREAM_TYPES.test(headers.get('Content-Type') ?? '')
      log.update(id, { state: isStream ? 'open' : ok ? 'done' : 'failed', status })
      if (!body) return response
      const { readable, writable } = new TransformStream()
      body.pipeTo(writable, { signal }).then(() => log.update(id, { state: 'done' }), onError)
      return new Response(readable, response)
    } catch (error) {
      onError()
      throw error
    }
  }
}
