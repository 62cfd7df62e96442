import { useState, type ReactNode } from 'react'
import { useFetch, useMutation } from 'react-freshet'
import { updateEntity } from 'react-freshet/entities'
import { Card, Empty, ErrorNotice, Skeleton } from '../../ui'
import type { Detail, Summary } from './api'
import { StationCard, StationPicker } from './parts'

export function ListAndDetail(): ReactNode {
  const [id, setId] = useState<string>()
  const { data, error, refetch } = useFetch<Summary[]>('/stations')
  return (
    <div className="columns">
      <Card title="List">
        {data ? <StationPicker stations={data} id={id} onPick={setId} /> : !error && <Skeleton />}
        {error && <ErrorNotice error={error} onRetry={refetch} />}
      </Card>
      <Card title="Detail">
        {id ? <Station key={id} id={id} /> : <Empty title="Pick a station" />}
      </Card>
    </div>
  )
}

function Station({ id }: { id: string }): ReactNode {
  const { data, error, refetch } = useFetch<Detail>(`/stations/${id}`)
  const watch = useMutation({
    request: (isWatched: boolean) => ({
      url: `/stations/${id}`,
      method: 'PATCH',
      body: { isWatched },
    }),
    optimistic: (isWatched, update) => updateEntity(update, `station:${id}`, { isWatched }),
    queue: id,
    // The reply is the station, so there is nothing to reload.
    invalidates: [],
  })
  return (
    <>
      {data && <StationCard station={data} onWatch={watch.mutate} onMeasure={refetch} />}
      {!data && !error && <Skeleton lines={5} />}
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      {watch.error && <ErrorNotice error={watch.error} />}
    </>
  )
}
