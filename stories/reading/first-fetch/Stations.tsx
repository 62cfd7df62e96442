import type { ReactNode } from 'react'
import { useFetch } from 'react-freshet'
import { StationList, type Station } from '../../river'
import { Card, Empty, ErrorNotice, Figure, Skeleton } from '../../ui'

export function Stations(): ReactNode {
  const { data, error, loading, refetch } = useFetch<Station[]>('/stations')

  if (loading) return <Skeleton label="Loading stations" lines={5} />
  return (
    <>
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      {data?.length === 0 && <Empty title="No stations yet">New gauges appear here.</Empty>}
      {!!data?.length && <StationList stations={data} />}
    </>
  )
}

// These two read the same URL, so they share its request and its data.

export function StationCount(): ReactNode {
  const { data } = useFetch<Station[]>('/stations')
  return (
    <Card title="Reporting">
      <Figure>{data?.length}</Figure>
    </Card>
  )
}

export function FloodCount(): ReactNode {
  const { data } = useFetch<Station[]>('/stations')
  return (
    <Card title="In flood">
      <Figure>{data?.filter((station) => station.level >= station.floodLevel).length}</Figure>
    </Card>
  )
}
