import { http, type HttpHandler } from 'msw'
import { problem, type DemoServer } from '../../kit'
import { createStations } from '../../river'
import { eventStream } from '../events'

const STATIONS = createStations().slice(0, 4)

/** One gauge's level at one moment. */
export interface Reading {
  station: string
  level: number
}

/** A reading depends on its number alone, so the feed can resume anywhere. */
function readingAt(number: number): Reading {
  const place = (number - 1) % STATIONS.length
  const { name, level } = STATIONS[place]!
  const swell = Math.sin(number / 23 + place * 2) * 0.2 + Math.sin(number / 7 + place) * 0.05
  return { station: name, level: Number((level + swell).toFixed(2)) }
}

/** A feed of numbered readings that honours `Last-Event-ID`, and ends during an outage. */
export function levelsApi({ isOn, signal }: DemoServer): HttpHandler[] {
  function* readingsAfter(last: number): Generator<string> {
    for (let number = last + 1; !isOn('outage'); number++) {
      yield `id: ${number}\ndata: ${JSON.stringify(readingAt(number))}`
    }
  }
  return [
    http.get('/api/levels', ({ request }) =>
      isOn('outage')
        ? problem(503, 'The gauges are out of reach.')
        : eventStream(readingsAfter(Number(request.headers.get('Last-Event-ID'))), 50, signal),
    ),
  ]
}
