import type { ReactNode } from 'react'
import { usePrefetch } from 'react-freshet/router'
import { Link } from 'react-router'

export function StationLink({ id, name }: { id: number; name: string }): ReactNode {
  const prefetch = usePrefetch(`/stations/${id}`, { staleTime: 30_000 })
  return (
    <Link to={`/stations/${id}`} {...prefetch}>
      {name}
    </Link>
  )
}
