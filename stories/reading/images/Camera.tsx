import type { ReactNode } from 'react'
import { url, useFetch, useObjectUrl } from 'react-freshet'
import { ErrorNotice, Skeleton } from '../../ui'

// The request carries the client's Authorization header, which <img src> could not send.
export function Camera({ id, name }: { id: string; name: string }): ReactNode {
  const { data, error, refetch } = useFetch<Blob>({
    url: url`/cameras/${id}`,
    as: 'blob',
    staleTime: 60_000,
  })
  const src = useObjectUrl(data)

  if (src) return <img className="picture" src={src} alt={`The river at ${name}`} />
  return error ? <ErrorNotice error={error} onRetry={refetch} /> : <Skeleton picture />
}
