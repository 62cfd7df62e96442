import type { ReactNode } from 'react'
import { query, useDashboard } from 'react-freshet'

export function Overview(): ReactNode {
  const { sections, status, retryFailed } = useDashboard({
    rain: query<{ total: number }>('/rain'),
    alerts: query<string[]>('/alerts'),
  })
  return (
    <>
      <p>Rain: {sections.rain.data?.total ?? '…'} mm</p>
      <p>Alerts: {sections.alerts.data?.length ?? '…'}</p>
      {status === 'partial' && <button onClick={retryFailed}>Try again</button>}
    </>
  )
}
