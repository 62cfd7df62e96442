import { isHttpError, query, url, type Mutation } from 'react-freshet'
import type { Job } from './api'

export const jobs = query<Job[]>('/jobs')

export const editJob: Mutation<Pick<Job, 'id'> & Partial<Job>> = {
  request: ({ id, ...changes }) => ({ url: url`/jobs/${id}`, method: 'PATCH', body: changes }),
  optimistic: (changes, update) =>
    update(jobs, (list) =>
      list.map((job) => (job.id === changes.id ? { ...job, ...changes } : job)),
    ),
}

export const explain = (error: Error): string =>
  (isHttpError(error) && error.detail) || 'The server could not be reached.'
