import { http, HttpResponse, type HttpHandler } from 'msw'
import type { components } from './generated/schema'

type Alert = components['schemas']['Alert']

/** The alerts of two stations. A new one needs a name of its own and a likely level. */
export function alertsApi(): HttpHandler[] {
  const alerts: Record<string, Alert[]> = {
    'cold-ford': [{ name: 'Close the ford', level: 1.4 }],
    'birch-weir': [{ name: 'Open the sluice', level: 2.2 }],
  }
  const path = '/api/stations/:id/alerts'
  return [
    http.get<{ id: string }>(path, ({ params }) => HttpResponse.json(alerts[params.id])),
    http.post<{ id: string }, Alert>(path, async ({ params, request }) => {
      const { name, level } = await request.json()
      const list = alerts[params.id]!
      const problems: Partial<Record<keyof Alert, string>> = {}
      if (!name.trim()) problems.name = 'Give the alert a name.'
      if (list.some((alert) => alert.name === name)) problems.name = 'That name is taken.'
      if (!(level > 0 && level <= 5)) problems.level = 'The gauge reads from 0 to 5 metres.'
      if (problems.name || problems.level) return HttpResponse.json(problems, { status: 422 })
      list.push({ name, level })
      return new HttpResponse(null, { status: 204 })
    }),
  ]
}
