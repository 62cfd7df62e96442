import { cacheOf } from '../client'
import {
  createBoard,
  type DashboardOptions,
  type DashboardResult,
  type Sections,
  type SectionsLike,
} from '../reading'
import { useClient } from './provider'
import { React, useSyncExternalStore } from './react'

/**
 * Reads many queries at once. Each section shows as soon as it lands, and one that fails leaves
 * the others standing.
 *
 * @example
 * const board = useDashboard({ profile: '/me', orders: '/orders' })
 * board.sections.profile.data
 */
export function useDashboard<const S extends SectionsLike<S>>(
  sections: S,
  options?: DashboardOptions,
): DashboardResult<S> {
  const cache = cacheOf(useClient())
  const [board] = React.useState(createBoard)
  const plan = board.planFor(cache, sections as Sections, options)
  const result = useSyncExternalStore(
    board.subscribe,
    () => board.read(plan, options),
    () => board.read(plan, options, true),
  )
  React.useEffect(() => board.commit(plan, options, result))
  return result as DashboardResult<S>
}
