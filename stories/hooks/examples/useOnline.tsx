import type { ReactNode } from 'react'
import { useOnline } from 'react-freshet'

export function OfflineBanner(): ReactNode {
  const isOnline = useOnline()
  return <p role="status">{!isOnline && 'You are offline. What you see may be out of date.'}</p>
}
