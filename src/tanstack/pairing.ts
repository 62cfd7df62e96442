// For an app that uses both libraries: one client of ours goes with each of TanStack's.

import { isServer, type Client } from '../client'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { focusSwitch, onlineSwitch, type Manager } from './managers'
import { setupOf, toClient, type ForeignClient } from './to-client'

const companionOf = /* @__PURE__ */ lazyWeakMap((foreign: ForeignClient): Client => {
  const config = {
    defaultOptions: foreign.getDefaultOptions(),
    queryCache: foreign.getQueryCache(),
    mutationCache: foreign.getMutationCache(),
  }
  // It serves as many requests as TanStack's does, and without this it would throw at the second.
  const client = toClient(config, isServer() ? { user: false } : {})
  setupOf(client).foreign = foreign
  return client
})

/**
 * For an app that uses both libraries: the client that goes with one of TanStack's, made once and
 * with its defaults. On a server it has `user: false`. Given a client of ours, it returns that.
 */
export function clientOf(queryClient: ForeignClient | Client): Client {
  return 'getDefaultOptions' in queryClient ? companionOf(queryClient) : queryClient
}

/** The `QueryClient` that `clientOf` made this client for. */
export function queryClientOf<Foreign extends ForeignClient>(client: Client): Foreign {
  const { foreign } = setupOf(client)
  if (!foreign) throw new TypeError('queryClientOf needs a client that clientOf made')
  return foreign as Foreign
}

const follow = /* @__PURE__ */ lazyWeakMap((manager: Pick<Manager, 'subscribe'>) =>
  manager.subscribe(('isOnline' in manager ? onlineSwitch : focusSwitch).set),
)

/** Returns TanStack's own `focusManager` or `onlineManager`, which ours follows from then on. */
export function shareManager<Foreign extends Pick<Manager, 'subscribe'>>(
  manager: Foreign,
): Foreign {
  follow(manager)
  return manager
}
