import { createClient } from 'react-freshet/core'
import { auth } from 'react-freshet/middleware'
import { vi } from 'vitest'
import { json, serve } from '../support/server'

export { collectGarbage, connect, failureOf, reply, until } from '../http/helpers'

export const API = 'http://127.0.0.1:1'

/** A client on fake timers, whose requests stay in `calls` until the test answers them. */
export function manual(middleware, options) {
  vi.useFakeTimers()
  const calls = []
  const fetch = (request) =>
    new Promise((resolve, reject) => {
      const { origin, pathname: path } = new URL(request.url)
      calls.push({
        request,
        origin,
        path,
        async answer(status = 200, body = JSON.stringify(path), headers = {}) {
          resolve(new Response(status === 204 ? null : body, { status, headers }))
          await settle()
        },
        async reset() {
          reject(new TypeError('fetch failed'))
          await settle()
        },
      })
    })
  const client = createClient({ baseUrl: API, fetch, middleware, retry: 0, ...options })
  return { client, calls, paths: () => calls.map(({ path }) => path) }
}

/** Lets `ms` of fake time pass, and all that follows from it happen. */
export function settle(ms = 0) {
  return vi.advanceTimersByTimeAsync(ms)
}

/** An object that gets the promise's `value` or `error`. */
export function track(promise) {
  const outcome = {}
  promise.then(
    (value) => (outcome.value = value),
    (error) => (outcome.error = error),
  )
  return outcome
}

/** An API that takes only its newest token, and an `auth` that starts with an expired one. */
export async function guardedApi(onRequest = (_, __, proceed) => proceed()) {
  const state = { valid: 'token-1', held: 'expired', refreshes: 0, canRefresh: true }
  const server = await serve((request, response) => {
    const isValid = request.headers.authorization === `Bearer ${state.valid}`
    onRequest(request, response, () => {
      if (request.url !== '/refresh') return json(response, request.url, isValid ? 200 : 401)
      state.refreshes++
      json(response, state.valid, state.canRefresh ? 200 : 401)
    })
  })
  const options = {
    token: () => state.held,
    async refresh({ request }) {
      state.held = await request({ url: '/refresh', method: 'POST' })
    },
    onFailure: vi.fn(),
  }
  const clientWith = (middleware, extra) =>
    createClient({ baseUrl: server.url, retry: 0, middleware, ...extra })
  const seen = (url) => server.requests.filter((request) => request.url === url)
  const tokensAt = (url) => seen(url).map(({ headers }) => headers.authorization?.slice(7))
  const guard = auth(options)
  return {
    ...server,
    state,
    options,
    guard,
    clientWith,
    client: clientWith([guard]),
    seen,
    tokensAt,
  }
}
