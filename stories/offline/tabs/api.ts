import { http, HttpResponse, type HttpHandler } from 'msw'

/** A weir whose level moves with each reading: down while the gate is open, else up. */
export function gateApi(): HttpHandler[] {
  let gate = { open: false }
  let centimetres = 218
  return [
    http.get('/api/level', () => {
      centimetres = Math.max(50, centimetres + (gate.open ? -2 : 1))
      return HttpResponse.json(centimetres / 100)
    }),
    http.get('/api/gate', () => HttpResponse.json(gate)),
    http.put<never, typeof gate>('/api/gate', async ({ request }) =>
      HttpResponse.json((gate = await request.json())),
    ),
  ]
}
