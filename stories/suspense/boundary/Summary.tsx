import type { ReactNode } from 'react'
import { FetchBoundary, query, useIsFetching, useSuspenseDashboard } from 'react-freshet'
import { StationList, type Station } from '../../river'
import { Button, Notice, Skeleton, Spinner } from '../../ui'

const IDS = ['alder-bridge', 'cold-ford', 'heron-lock', 'otter-falls']

function Stations(): ReactNode {
  // Four calls of useSuspenseFetch would load one after another.
  const { sections, refetch, retryFailed } = useSuspenseDashboard(
    IDS.map((id) => query<Station>(`/stations/${id}`)),
  )
  // A section that fails does not throw, so that the others still show.
  const errors = sections.flatMap(({ error }) => error ?? [])
  return (
    <>
      <StationList stations={sections.flatMap(({ data }) => data ?? [])} />
      {errors[0] && (
        <Notice tone="bad">
          <span>
            {errors.length} of {IDS.length} gauges could not be read. {errors[0].message}
          </span>
          <Button onClick={retryFailed}>Try again</Button>
        </Notice>
      )}
      <div>
        <Button onClick={refetch}>Refresh</Button>
      </div>
    </>
  )
}

function Activity(): ReactNode {
  const count = useIsFetching('/stations')
  return (
    count > 0 && (
      <span className="row muted">
        {count} loading <Spinner />
      </span>
    )
  )
}

export function Summary(): ReactNode {
  return (
    <div className="stack tight">
      <div className="row spread">
        <h2>Four gauges</h2>
        <Activity />
      </div>
      <FetchBoundary fallback={<Skeleton lines={6} />}>
        <Stations />
      </FetchBoundary>
    </div>
  )
}
