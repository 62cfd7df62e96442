import { createClient } from 'react-freshet'
import { createMemoryRouter } from 'react-router'
import { onTestFinished, vi } from 'vitest'
import { json, serve } from '../support/server'

/** A real API whose replies a test gives by hand, and a client for it. */
export async function manualServer(options) {
  const waiting = []
  const { url, requests } = await serve((request, response) => waiting.push({ request, response }))
  const arrival = (path) =>
    vi.waitUntil(() => waiting.find(({ request }) => request.url === path), { timeout: 10_000 })
  return {
    client: createClient({ baseUrl: url, retry: 0, staleTime: 60_000, ...options }),
    requests,
    arrival,
    async reply(path, body, status) {
      const found = await arrival(path)
      waiting.splice(waiting.indexOf(found), 1)
      json(found.response, body, status, { 'x-internal': 'secret' })
      return found.request
    },
  }
}

/** A data router at `/`, with one more route whose id is `route`. */
export function routerWith(route) {
  const router = createMemoryRouter([
    { path: '/' },
    { id: 'route', path: '/items/:id', hasErrorBoundary: true, ...route },
  ])
  onTestFinished(() => router.dispose())
  return router
}
