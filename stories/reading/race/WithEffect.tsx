import { useEffect, useState, type ReactNode } from 'react'
import type { Station } from '../../river'
import { Gauge } from './Gauge'

export function WithEffect({ id }: { id: string }): ReactNode {
  const [{ data, error }, setResult] = useState<{ data?: Station; error?: Error }>({})

  // Without a cleanup that ignores or aborts it, a late reply replaces a newer one.
  useEffect(() => {
    fetch(`/api/stations/${id}`)
      .then((response) =>
        response.ok
          ? response.json()
          : Promise.reject(new Error(`The server answered ${response.status}.`)),
      )
      .then(
        (data) => setResult({ data }),
        (error) => setResult({ error }),
      )
  }, [id])

  return <Gauge station={data} error={error} wanted={id} />
}
