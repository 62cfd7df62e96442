import type { ReactElement, ReactNode } from 'react'
import { mount } from '../cache'
import {
  cacheOf,
  checkOneRender,
  createClient,
  isServer,
  serverRenders,
  type Client,
} from '../client'
import { React, useSyncExternalStore } from './react'

const ClientContext = /* @__PURE__ */ React.createContext<{ client: Client } | undefined>(undefined)

/** The props of `FetchProvider`. */
export interface FetchProviderProps {
  /** Default: a client of the provider's own, with default options. */
  client?: Client
  children?: ReactNode
}

/**
 * Gives a client to the hooks below it.
 *
 * @example
 * <FetchProvider client={createClient({ baseUrl: '/api' })}><App /></FetchProvider>
 */
export function FetchProvider({ client, children }: FetchProviderProps): ReactElement {
  // Making a client starts nothing, so a spare one costs only its few objects.
  const [own] = React.useState(createClient)
  const current = client ?? own
  const cache = cacheOf(current)
  const isNested = React.useContext(ClientContext)?.client === current
  if (isServer() && !isNested) {
    serverRenders.set(cache, (serverRenders.get(cache) ?? 0) + 1)
    if (cache.entries.size) checkOneRender(cache)
  }
  const readSession = (): object => cache.session
  const session = useSyncExternalStore(current.subscribe, readSession, readSession)
  // A hook in a hidden <Activity> hears nothing from the cache, but it does from its context. Without
  // this it would be revealed with the last user's data.
  const value = React.useMemo(() => ({ client: current, session }), [current, session])
  React.useEffect(() => mount(cache), [cache])
  return React.createElement(ClientContext.Provider, { value }, children)
}

/** The client of the nearest `FetchProvider`. */
export function useClient(): Client {
  const client = React.useContext(ClientContext)?.client
  if (!client) throw new Error('No client: wrap your app in <FetchProvider> from react-freshet')
  return client
}
