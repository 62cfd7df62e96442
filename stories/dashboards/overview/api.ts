import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem, type DemoServer } from '../../kit'
import { createStations } from '../../river'

/** The levels expected at a station, hour by hour. */
export interface Forecast {
  station: string
  levels: number[]
}

/** Millimetres of rain, hour by hour. */
export interface Rainfall {
  hours: number[]
}

/** A place that should prepare for water. */
export interface Warning {
  place: string
  severe: boolean
}

/** Four services, each with its own pace. The switch `rainfallDown` breaks one. */
export function overviewApi({ network, isOn }: DemoServer): HttpHandler[] {
  const stations = createStations().sort((a, b) => b.level - a.level)
  return [
    http.get('/api/stations/highest', () => HttpResponse.json(stations[0])),
    http.get('/api/forecasts/:id', async ({ params }) => {
      await network.wait(1)
      const station = stations.find(({ id }) => id === params.id)
      if (!station) return problem(404, 'There is no such station.')
      const rises = [0, 0.08, 0.19, 0.31, 0.38, 0.4, 0.36, 0.27, 0.15, 0.04, -0.08, -0.17]
      const levels = rises.map((rise) => station.level + rise)
      return HttpResponse.json<Forecast>({ station: station.name, levels })
    }),
    http.get('/api/rainfall', () => {
      if (isOn('rainfallDown')) return problem(502, 'The rain radar is not answering.')
      return HttpResponse.json<Rainfall>({ hours: [1, 1, 2, 4, 7, 9, 8, 5, 6, 3, 2, 1] })
    }),
    http.get('/api/warnings', async () => {
      await network.wait(1)
      return HttpResponse.json<Warning[]>([
        { place: 'Alder meadows', severe: true },
        { place: 'Marsh Gate road', severe: true },
        { place: 'Birch Weir towpath', severe: false },
      ])
    }),
  ]
}
