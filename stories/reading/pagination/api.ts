import { http, HttpResponse, type HttpHandler } from 'msw'
import { levelsUpTo } from '../../river'

const PAGES = 8
const PAGE_SIZE = 6

/** A level at a time of day, and how far it rose since the reading before. */
export interface Reading {
  time: string
  level: number
  change: number
}

/** One page of readings, newest first. */
export interface ReadingsPage {
  page: number
  pages: number
  rows: Reading[]
}

/** A day of half-hourly readings, in pages. */
export function readingsApi(): HttpHandler[] {
  const [first = 0, ...levels] = levelsUpTo(3.42, PAGES * PAGE_SIZE + 1, 0)
  const readings = levels
    .map((level, index) => ({
      time: `${String(Math.floor(index / 2)).padStart(2, '0')}:${index % 2 ? '30' : '00'}`,
      level,
      change: level - (levels[index - 1] ?? first),
    }))
    .reverse()

  return [
    http.get('/api/readings', ({ request }) => {
      const page = Number(new URL(request.url).searchParams.get('page'))
      const rows = readings.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)
      return HttpResponse.json<ReadingsPage>({ page, pages: PAGES, rows })
    }),
  ]
}
