import {
  createContext,
  createElement,
  useContext,
  useEffect,
  useState,
  type ReactElement,
  type ReactNode,
} from 'react'
import { cacheOf, createClient, mount, type Client } from '../client'

const ClientContext = /* @__PURE__ */ createContext<Client | undefined>(undefined)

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
  const [own] = useState(createClient)
  const value = client ?? own
  const cache = cacheOf(value)
  useEffect(() => mount(cache), [cache])
  return createElement(ClientContext.Provider, { value }, children)
}

/** The client of the nearest `FetchProvider`. */
export function useClient(): Client {
  const client = useContext(ClientContext)
  if (!client) throw new Error('No client: wrap your app in <FetchProvider> from react-freshet')
  return client
}
