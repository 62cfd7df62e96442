import type { ReactNode } from 'react'
import { useFetch } from 'react-freshet'

export function Level({ id }: { id: number }): ReactNode {
  const { data, loading, error } = useFetch<{ level: number }>(`/stations/${id}`)
  if (loading) return <p>Loading…</p>
  if (error) return <p role="alert">{error.message}</p>
  return <p>{data?.level} m</p>
}
