import type { ReactNode } from 'react'
import { useIsFetching } from 'react-freshet'

export function Activity(): ReactNode {
  const count = useIsFetching('/stations')
  return count > 0 && <progress aria-label="Updating the stations" />
}
