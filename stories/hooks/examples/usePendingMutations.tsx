import type { ReactNode } from 'react'
import { usePendingMutations } from 'react-freshet'

export function SaveStatus(): ReactNode {
  const { length } = usePendingMutations()
  return <p role="status">{length ? `Saving ${length}…` : 'Saved'}</p>
}
