import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem } from '../../kit'
import { createStations, type Station } from '../../river'

/** What the list knows of a station. */
export interface Summary extends Pick<Station, 'id' | 'name' | 'level' | 'floodLevel'> {
  type: 'station'
  isWatched: boolean
}

/** All there is to know of a station. */
export type Detail = Summary & Station

/** Stations whose water has risen a little each time that one is asked for alone. */
export function stationsApi(): HttpHandler[] {
  const stations = createStations()
    .slice(0, 5)
    .map((station): Detail => ({ ...station, type: 'station', isWatched: false }))
  const find = (id: string): Detail | undefined => stations.find((station) => station.id === id)

  return [
    http.get('/api/stations', () =>
      HttpResponse.json<Summary[]>(
        stations.map(({ type, id, name, level, floodLevel, isWatched }) => ({
          type,
          id,
          name,
          level,
          floodLevel,
          isWatched,
        })),
      ),
    ),
    http.get<{ id: string }>('/api/stations/:id', ({ params }) => {
      const station = find(params.id)
      if (!station) return problem(404, 'No such station.')
      station.level = Number((station.level + 0.12).toFixed(2))
      station.trend = [...station.trend.slice(1), station.level]
      return HttpResponse.json(station)
    }),
    http.patch<{ id: string }, Pick<Summary, 'isWatched'>>(
      '/api/stations/:id',
      async ({ params, request }) => {
        const station = find(params.id)
        if (!station) return problem(404, 'No such station.')
        station.isWatched = (await request.json()).isWatched
        return HttpResponse.json(station)
      },
    ),
  ]
}
