import type { ReactNode } from 'react'
import { url, useFetch } from 'react-freshet'
import { ErrorNotice, Skeleton } from '../../ui'
import type { Job } from './api'
import { JobSteps } from './JobSteps'

export function ReportStatus({ id }: { id: number }): ReactNode {
  const { data, error, loading, refetch } = useFetch<Job>(url`/reports/${id}`, {
    refetchInterval: (job) => (job?.finished ? false : 300),
  })

  return (
    <>
      {loading && <Skeleton lines={4} />}
      {data && <JobSteps job={data} />}
      {error && <ErrorNotice error={error} onRetry={refetch} />}
    </>
  )
}
