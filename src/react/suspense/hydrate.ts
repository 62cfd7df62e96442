import type { ReactElement, ReactNode } from 'react'
import { cacheOf } from '../../client'
import { hydrateInRender } from '../../hydration/hydrate'
import type { DehydratedState } from '../../hydration/state'
import { useClient } from '../provider'
import { React } from '../react'

/** The props of `Hydrate`. */
export interface HydrateProps {
  /** What `dehydrate` returned on the server. */
  state: DehydratedState | null | undefined
  children?: ReactNode
}

/**
 * Puts a server's data into the provider's client before the children render. Each state is taken
 * once, so rendering it again after `client.clear()` brings nothing back.
 *
 * @example
 * <Hydrate state={dehydrate(client)}><Profile /></Hydrate>
 */
export function Hydrate({ state, children }: HydrateProps): ReactElement {
  const cache = cacheOf(useClient())
  const finish = React.useMemo(() => hydrateInRender(cache, state), [cache, state])
  React.useEffect(finish, [finish])
  return React.createElement(React.Fragment, null, children)
}
