import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem } from '../kit'
import { createStations, type Station } from '../river'

/** Stations whose level can be reported, and a forecast. `beforeWrite` can slow writes down. */
export function basinApi(beforeWrite?: () => Promise<void>): HttpHandler[] {
  const stations = createStations()
  const find = (id: unknown): Station | undefined => stations.find((station) => station.id === id)
  return [
    http.get('/api/stations', () => HttpResponse.json(stations)),
    http.get('/api/forecast', () => HttpResponse.json({ rain: 18 })),
    http.get('/api/stations/:id', ({ params }) => {
      const station = find(params.id)
      return station ? HttpResponse.json(station) : problem(404, 'There is no such station.')
    }),
    http.patch<{ id: string }, Pick<Station, 'level'>>(
      '/api/stations/:id',
      async ({ params, request }) => {
        await beforeWrite?.()
        return HttpResponse.json(Object.assign(find(params.id)!, await request.json()))
      },
    ),
  ]
}
