import { useState, type ReactNode } from 'react'
import { useFetch } from 'react-freshet'
import { StationList, type Station } from '../../river'
import { Empty, ErrorNotice, Field, Skeleton, Spinner } from '../../ui'

export function Search(): ReactNode {
  const [text, setText] = useState('')
  const { data, error, loading, isPlaceholder, refetch } = useFetch<Station[]>(
    { url: '/stations', params: { q: text } },
    { debounce: 200, keepPrevious: true },
  )

  return (
    <div className="stack tight">
      <Field label="Find a station" value={text} onChange={(e) => setText(e.target.value)} />
      <p className="row muted">
        {data && `${data.length} shown`}
        {isPlaceholder && <Spinner label="Searching" />}
      </p>
      {loading && <Skeleton lines={5} />}
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      {data?.length === 0 && <Empty title="No station matches">Try fewer letters.</Empty>}
      {!!data?.length && <StationList stations={data} />}
    </div>
  )
}
