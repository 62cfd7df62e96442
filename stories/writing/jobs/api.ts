import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem } from '../../kit'

/** A job on the river. */
export interface Job {
  id: number
  title: string
  note: string
  isOpen: boolean
}

const LONGEST_NOTE = 60

/** Jobs that can be edited. A note has a limit, and the sluice's job cannot be closed. */
export function jobsApi(): HttpHandler[] {
  const jobs: Job[] = [
    'Clear the weir',
    'Grease the sluice',
    'Test the siren',
    'Mend the fence',
  ].map((title, index) => ({ id: index + 1, title, note: '', isOpen: true }))
  return [
    http.get('/api/jobs', () => HttpResponse.json(jobs)),
    http.patch<{ id: string }, Partial<Job>>('/api/jobs/:id', async ({ params, request }) => {
      const changes = await request.json()
      const job = jobs.find(({ id }) => id === Number(params.id))
      if (!job) return problem(404, 'No such job.')
      if ((changes.note ?? '').length > LONGEST_NOTE)
        return problem(422, `A note may have ${LONGEST_NOTE} characters at most.`)
      if (job.id === 2 && changes.isOpen === false)
        return problem(403, 'It needs an inspection first.')
      return HttpResponse.json(Object.assign(job, changes))
    }),
  ]
}
