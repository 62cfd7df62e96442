import { http, HttpResponse, type HttpHandler } from 'msw'
import type { ClientOptions } from 'react-freshet'
import type { DemoServer } from '../../kit'
import type { Note } from './offline'

/** A notes API that applies each `Idempotency-Key` once. */
export function notesApi(): HttpHandler[] {
  const byKey = new Map<string | null, Note>([
    ['first', { id: 'first', text: 'Debris cleared at Birch Weir', saved: true }],
  ])
  return [
    http.get('/api/notes', () => HttpResponse.json([...byKey.values()])),
    http.post<never, Note>('/api/notes', async ({ request }) => {
      const key = request.headers.get('Idempotency-Key')
      if (!byKey.has(key)) byKey.set(key, { ...(await request.json()), saved: true })
      return HttpResponse.json(byKey.get(key), { status: 201 })
    }),
  ]
}

/** Makes the `online` switch stand for the device's connection. */
export function followSwitch({ isOn, switches }: DemoServer): ClientOptions {
  const { fetch } = window
  return {
    onlineSource: { get: () => isOn('online'), subscribe: switches.subscribe },
    fetch: (...call) =>
      isOn('online') ? fetch(...call) : Promise.reject(new TypeError('Offline')),
  }
}
