import { http, HttpResponse, type HttpHandler } from 'msw'

const STEPS = ['Collect the readings', 'Run the flood model', 'Draw the maps']

/** A report that the server is working on. */
export interface Job {
  steps: string[]
  stepsDone: number
  finished: boolean
}

/** Jobs that get one step further each time they are asked about. */
export function reportsApi(): HttpHandler[] {
  const polls = new Map<string, number>()
  return [
    http.get<{ id: string }>('/api/reports/:id', ({ params: { id } }) => {
      const stepsDone = Math.min(polls.get(id) ?? 0, STEPS.length)
      polls.set(id, stepsDone + 1)
      return HttpResponse.json<Job>({
        steps: STEPS,
        stepsDone,
        finished: stepsDone === STEPS.length,
      })
    }),
  ]
}
