import { http, HttpResponse, type HttpHandler } from 'msw'
import { createStations, metres } from '../../river'

const TOTAL = 48
const PAGE_SIZE = 8

/** One line of the basin's log. */
export interface Report {
  id: number
  time: string
  station: string
  text: string
}

/** Reports, newest first, and the cursor of those before them. */
export interface ReportsPage {
  reports: Report[]
  next: number | null
}

/** A day of reports, in pages. */
export function reportsApi(): HttpHandler[] {
  const stations = createStations()
  const reports = Array.from({ length: TOTAL }, (_, index): Report => {
    const { name, trend } = stations[(index * 5) % stations.length]!
    const [before = 0, level = 0] = trend.slice(-2 - Math.floor(index / stations.length))
    const halfHours = TOTAL - 1 - index
    return {
      id: index,
      time: `${String(halfHours >> 1).padStart(2, '0')}:${halfHours % 2 ? '30' : '00'}`,
      station: name,
      text: `${level > before ? 'Rose to' : level < before ? 'Fell to' : 'Stayed at'} ${metres(level)}`,
    }
  })

  return [
    http.get('/api/reports', ({ request }) => {
      const from = Number(new URL(request.url).searchParams.get('from'))
      const to = from + PAGE_SIZE
      return HttpResponse.json<ReportsPage>({
        reports: reports.slice(from, to),
        next: to < TOTAL ? to : null,
      })
    }),
  ]
}
