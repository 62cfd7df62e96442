import type { ReactNode } from 'react'
import { FetchBoundary, useSuspenseFetch } from 'react-freshet'

function Level(): ReactNode {
  const { data } = useSuspenseFetch<{ level: number }>('/stations/7')
  return <p>{data.level} m</p>
}

export function Gauge(): ReactNode {
  return (
    <FetchBoundary
      fallback={<p>Loading…</p>}
      renderError={(_error, retry) => <button onClick={retry}>Try again</button>}
    >
      <Level />
    </FetchBoundary>
  )
}
