import { useEffect, type ReactNode } from 'react'
import { useFetch } from 'react-freshet'
import { CircuitOpenError } from 'react-freshet/middleware'
import { StationList, type Station } from '../../river'
import { Button, ErrorNotice, Notice, Skeleton, Spinner } from '../../ui'

export function Levels(): ReactNode {
  const { data, error, loading, fetching, refetch } = useFetch<Station[]>('/stations')
  const retryAt = error instanceof CircuitOpenError ? error.retryAt : undefined

  // The first request after the cooldown is the probe.
  useEffect(() => {
    if (retryAt === undefined) return
    const timer = setTimeout(() => void refetch(), retryAt - Date.now() + 50)
    return () => clearTimeout(timer)
  }, [retryAt, refetch])

  return (
    <div className="stack">
      <div className="row spread">
        <h2>River levels</h2>
        <div className="row">
          {fetching && !loading && <Spinner />}
          <Button onClick={() => void refetch()}>Reload</Button>
        </div>
      </div>
      {retryAt !== undefined ? (
        <Notice tone="warn">
          The server is down.{' '}
          {data ? 'These are the last known levels.' : 'The levels will show when it is back.'}
        </Notice>
      ) : (
        error && <ErrorNotice error={error} />
      )}
      {loading && <Skeleton lines={5} />}
      {data && <StationList stations={data} />}
    </div>
  )
}
