import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { createClient } from 'react-freshet/core'
import { expect, vi } from 'vitest'
import { json, serve } from '../support/server'

/** A server, and a client of it that does not retry. */
export async function connect(handler = (_, response) => json(response, 'ok'), options = {}) {
  const server = await serve(handler)
  return { ...server, client: createClient({ baseUrl: server.url, retry: 0, ...options }) }
}

/** A handler that always gives the same bytes. */
export function reply(body, headers = {}, status = 200) {
  return (_, response) => response.writeHead(status, headers).end(body)
}

/** A handler whose body never ends. `written` counts what the socket has taken. */
export function endless(status = 200) {
  const chunk = Buffer.alloc(16_384, '1')
  const handler = (_, response) => {
    const pour = () => {
      do handler.written += chunk.length
      while (response.write(chunk))
    }
    response.writeHead(status).on('drain', pour)
    pour()
  }
  handler.written = 0
  return handler
}

/** The error that a promise rejects with. */
export function failureOf(promise) {
  return promise.then(
    (value) => expect.unreachable(`Resolved with ${JSON.stringify(value)}`),
    (error) => error,
  )
}

/** Waits for a condition, for as long as a loaded machine may need. */
export function until(condition) {
  return vi.waitUntil(condition, { timeout: 10_000, interval: 5 })
}

/** Middleware that changes nothing. */
export const passThrough = (request, next) => next(request)

/** Collects garbage, and lets finalizers run. */
export async function collectGarbage() {
  setFlagsFromString('--expose-gc')
  for (let round = 0; round < 3; round++) {
    await new Promise(setImmediate)
    runInNewContext('gc')()
  }
}
