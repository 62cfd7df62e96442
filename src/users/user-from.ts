import {
  cacheOf,
  identify,
  toObject,
  type Client,
  type DataOf,
  type Query,
  type UserSource,
} from '../client'
import { watchUser } from './watch'

/**
 * Has a client learn its user from a query, which `useFetch` shares. No id, a 401 or a 403 means a
 * guest. A sign-in or sign-out is a write whose `invalidates` names that query.
 *
 * @example
 * const me = query<{ id: number; name: string }>('/me')
 * const client = createClient({ user: userFrom(me, (data) => data.id) })
 */
export function userFrom<Q extends Query>(
  query: Q,
  getId: (data: DataOf<Q>) => string | number | null | undefined,
): UserSource
export function userFrom(query: Query, getId: (data: unknown) => unknown): UserSource {
  if (typeof getId !== 'function') {
    throw new TypeError(
      "userFrom needs a query, and a function that finds the user's id in its data",
    )
  }
  const id = identify(query, true)
  return { '~attach': (client) => watchUser(cacheOf(client as Client), id, toObject(query), getId) }
}
