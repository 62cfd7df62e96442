import { cacheOf, type Client } from '../client'

/** A client, or a function that finds the one of a request. */
export type ClientSource<Args> = Client | ((args: Args) => Client)

/** The client for one call of a loader or an action. */
export function clientFor<Args>(source: ClientSource<Args>, args: Args): Client {
  if (typeof source !== 'function' && typeof window === 'undefined') {
    throw new TypeError(
      'On a server, one client would share its cache between users. ' +
        "Pass a function that returns the request's own: ({ context }) => context.get(clientContext)",
    )
  }
  const client = typeof source === 'function' ? source(args) : source
  // Throws unless it is a client.
  cacheOf(client)
  return client
}
