import type { ReactNode } from 'react'
import { query, useSuspenseDashboard } from 'react-freshet'

export function Overview(): ReactNode {
  const { rain, alerts } = useSuspenseDashboard({
    rain: query<{ total: number }>('/rain'),
    alerts: query<string[]>('/alerts'),
  }).sections
  return (
    <>
      <p>Rain: {rain.data?.total ?? 'unknown'}</p>
      <p>Alerts: {alerts.data?.length ?? 'unknown'}</p>
    </>
  )
}
