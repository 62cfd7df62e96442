import { createServer } from 'node:http'
import { onTestFinished } from 'vitest'

/**
 * Starts a real HTTP server on loopback. `requests` lists what it received; an item's `aborted`
 * turns true when the socket closes before the reply is complete.
 */
export async function listen(handler) {
  const requests = []
  const server = createServer(async (request, response) => {
    const seen = { method: request.method, url: request.url, headers: request.headers }
    response.on('close', () => (seen.aborted = !response.writableFinished))
    const chunks = []
    try {
      for await (const chunk of request) chunks.push(chunk)
    } catch {
      return // The client left while it was still sending.
    }
    seen.bytes = Buffer.concat(chunks)
    seen.body = seen.bytes.toString()
    requests.push(seen)
    handler(seen, response)
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const close = () => {
    server.closeAllConnections()
    return new Promise((resolve) => server.close(resolve))
  }
  return { url: `http://127.0.0.1:${server.address().port}`, requests, server, close }
}

/** `listen` for one test: the server closes when the test ends. */
export async function serve(handler) {
  const running = await listen(handler)
  onTestFinished(running.close)
  return running
}

/** Answers with `value` as JSON. */
export function json(response, value, status = 200, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers })
  response.end(JSON.stringify(value))
}
