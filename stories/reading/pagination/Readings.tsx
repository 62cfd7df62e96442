import { useEffect, useState, type ReactNode } from 'react'
import { query, useClient, useFetch, type Query } from 'react-freshet'
import { ErrorNotice, Skeleton } from '../../ui'
import type { ReadingsPage } from './api'
import { Pager, ReadingsTable } from './parts'

const readings = (page: number): Query<ReadingsPage> =>
  query<ReadingsPage>({ url: '/readings', params: { page }, staleTime: 60_000 })

export function Readings(): ReactNode {
  const [page, setPage] = useState(1)
  const { data, error, isPlaceholder, refetch } = useFetch(readings(page), { keepPrevious: true })

  const client = useClient()
  useEffect(() => {
    if (data && data.page < data.pages) void client.prefetch(readings(data.page + 1))
  }, [client, data])

  return (
    <div className="stack">
      {data ? <ReadingsTable rows={data.rows} /> : !error && <Skeleton lines={8} />}
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      <Pager page={page} pages={data?.pages} busy={isPlaceholder} onChange={setPage} />
    </div>
  )
}
