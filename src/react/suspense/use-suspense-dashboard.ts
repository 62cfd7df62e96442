import type { LoadOptions } from '../../cache'
import { cacheOf } from '../../client'
import {
  createBoard,
  type DashboardOptions,
  type DashboardResult,
  type MixedSections,
  type Sections,
  type Selectors,
  type View,
} from '../../reading'
import { failedOnServer, holdFor, suspend, throwFailure, type Hold } from '../../reading'
import { isNextServer } from '../../shared/clock'
import { isRenderSignal } from '../../shared/framework-signals'
import { useClient } from '../provider'
import { React, useSyncExternalStore } from '../react'

const subscribeToNothing = () => (): void => {}

/** Whether a section has had its turn and failed. Trying it again is a reload, and never suspends. */
function hasFailed(view: View, isHydrating: boolean): boolean {
  const { cache, entry, id } = view
  const isShown = !!entry?.subscribers.has(view)
  // Errors stay on the server, which renders a failed section as loading. Hydration repeats that.
  if (failedOnServer(cache).has(id)) return isShown || isHydrating
  return isShown && !!entry!.error
}

/**
 * Whether a section has ended in a redirect or the like, or has failed in Next.js's HTML pass. The
 * browser would not know of that failure, and so could not repeat the HTML.
 */
function failsWhole({ entry: { cache, id, data, error } }: Hold): boolean {
  if (!error || data !== undefined) return false
  return isRenderSignal(error) || (isNextServer() && !failedOnServer(cache).has(id))
}

/**
 * Starts every section at once, and suspends until all have settled. One that fails is not thrown:
 * it has the status `'error'`, as in `useDashboard`.
 *
 * @example
 * const { sections } = useSuspenseDashboard({ profile: '/me', orders: '/orders' })
 */
export function useSuspenseDashboard<const S extends object, const Q, Combined = undefined>(
  sections: S & Selectors<Q>,
  options?: LoadOptions & Pick<DashboardOptions<NoInfer<S>, Combined>, 'combine'>,
): DashboardResult<S, Combined>
// For a caller whose own `S` is generic.
export function useSuspenseDashboard<const S extends Sections, Combined = undefined>(
  sections: S,
  options?: LoadOptions & Pick<DashboardOptions<NoInfer<S>, Combined>, 'combine'>,
): DashboardResult<S, Combined>
export function useSuspenseDashboard(
  sections: MixedSections,
  options?: DashboardOptions,
): DashboardResult {
  const cache = cacheOf(useClient())
  const [board] = React.useState(createBoard)
  const plan = board.planFor(cache, sections, options)

  const isHydrating = useSyncExternalStore(
    subscribeToNothing,
    () => false,
    () => true,
  )
  const held = Object.values(plan).flatMap(({ view, query, options }) =>
    !query || hasFailed(view, isHydrating) ? [] : { view, hold: holdFor(view, query, options) },
  )
  for (const { hold } of held) suspend(hold)
  for (const { hold } of held) if (failsWhole(hold)) throwFailure(hold)

  // Before the store's own effects, which read the views again after StrictMode has released them.
  React.useEffect(() => held.forEach(({ view, hold }) => hold.brief(view)))
  const result = useSyncExternalStore(
    board.subscribe,
    () => board.read(plan, options),
    () => {
      for (const { hold } of held) hold.serve()
      return board.read(plan, options, true)
    },
  )
  React.useEffect(() => {
    board.commit(plan, result)
    for (const { hold } of held) hold.handOver()
  })
  return result
}
