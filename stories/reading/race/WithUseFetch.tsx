import type { ReactNode } from 'react'
import { url, useFetch } from 'react-freshet'
import type { Station } from '../../river'
import { Gauge } from './Gauge'

export function WithUseFetch({ id }: { id: string }): ReactNode {
  const { data, error } = useFetch<Station>(url`/stations/${id}`)

  return <Gauge station={data} error={error} wanted={id} />
}
