import { useEffect, useState, type ReactNode } from 'react'
import type { Station } from '../../river'
import { Gauge } from './Gauge'

export function WithEffect({ id }: { id: string }): ReactNode {
  const [data, setData] = useState<Station>()

  // Without a cleanup that ignores or aborts it, a late reply replaces a newer one.
  useEffect(() => {
    fetch(`/api/stations/${id}`)
      .then((response) => (response.ok ? response.json() : undefined))
      .then(setData, () => setData(undefined))
  }, [id])

  return <Gauge station={data} wanted={id} />
}
