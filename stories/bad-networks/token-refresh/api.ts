import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem, type DemoServer } from '../../kit'
import { createStations } from '../../river'

/** Stations behind a token. The switch `expired` ends that token, until a refresh turns it off. */
export function sessionApi({ isOn, switches }: DemoServer): HttpHandler[] {
  const stations = createStations()
  let issued = 1
  return [
    http.post('/api/session', () => {
      switches.set({ expired: false })
      return HttpResponse.json({ token: `token-${++issued}` })
    }),
    http.get('/api/stations/:id', ({ request, params }) => {
      if (isOn('expired') || request.headers.get('Authorization') !== `Bearer token-${issued}`) {
        return problem(401, 'The token has expired.')
      }
      const station = stations.find(({ id }) => id === params.id)
      return station ? HttpResponse.json(station) : problem(404, 'There is no such station.')
    }),
  ]
}
