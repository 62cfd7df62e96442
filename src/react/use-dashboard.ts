import { cacheOf } from '../client'
import {
  createBoard,
  type DashboardOptions,
  type DashboardResult,
  type MixedSections,
  type Sections,
  type Selectors,
} from '../reading'
import { useClient } from './provider'
import { React, useSyncExternalStore } from './react'
import { useCommitEffect } from './use-observer'

/**
 * Reads many queries at once. Each section shows as soon as it lands, and one that fails leaves
 * the others standing.
 *
 * @example
 * const board = useDashboard({ profile: '/me', orders: '/orders' })
 * board.sections.profile.data
 */
export function useDashboard<const S extends object, const Q, Combined = undefined>(
  sections: S & Selectors<Q>,
  options?: DashboardOptions<NoInfer<S>, Combined>,
): DashboardResult<S, Combined>
// For a caller whose own `S` is generic.
export function useDashboard<const S extends Sections, Combined = undefined>(
  sections: S,
  options?: DashboardOptions<NoInfer<S>, Combined>,
): DashboardResult<S, Combined>
export function useDashboard(sections: MixedSections, options?: DashboardOptions): DashboardResult {
  const cache = cacheOf(useClient())
  const [board] = React.useState(createBoard)
  const plan = board.planFor(cache, sections, options)
  const result = useSyncExternalStore(
    board.subscribe,
    () => board.read(plan, options),
    () => board.read(plan, options, true),
  )
  useCommitEffect(() => board.commitEarly(plan, result), [])
  React.useEffect(() => board.commit(plan, result))
  return result
}
