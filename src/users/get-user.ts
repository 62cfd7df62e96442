import { addPlugin, type Cache, type Session } from '../cache'
import { cacheOf, userWatches, type Client } from '../client'

/** Who a client works for. */
export interface CurrentUser {
  /** `null` for a guest. `undefined` while that is pending, and in an app that names no users. */
  readonly id: string | null | undefined
  /** `'assumed'`: the server cannot be reached, so this is the last user known on the device. */
  readonly status: 'pending' | 'assumed' | 'known'
}

const PENDING: CurrentUser = { id: undefined, status: 'pending' }
const lastResults = /* @__PURE__ */ new WeakMap<Cache, CurrentUser>()

/** A session's user, as an app sees it. */
export function userOf({ user, status, isAsked, isLocked }: Session): CurrentUser {
  // A guest's tab that has heard of a sign-in elsewhere is a guest's until the app names it.
  if (status && !isAsked) return { id: null, status: 'assumed' }
  return isLocked ? PENDING : { id: user, status: status ?? 'known' }
}

/**
 * Who is signed in now, outside React. It is the same object until that changes.
 *
 * @example
 * await client.prefetch(me)
 * if (getUser(client).id === null) throw redirect('/sign-in')
 */
export function getUser(client: Client): CurrentUser {
  const cache = cacheOf(client)
  userWatches.get(cache)?.start()
  const [last, user] = [lastResults.get(cache), userOf(cache.session)]
  if (last?.status === user.status && last.id === user.id) return last
  lastResults.set(cache, user)
  return user
}

/** The user as a server renders it. A browser that hydrates has not asked yet, so it is never the answer. */
export function userOnServer(client: Client): CurrentUser {
  return cacheOf(client).session.isAsked ? PENDING : getUser(client)
}

/** Calls `listener` whenever a client's user may have changed. Returns the function that stops that. */
export function subscribeToUser(client: Client, listener: () => void): () => void {
  return addPlugin(cacheOf(client), {
    onUser: () => listener(),
    onEvent: ({ type }) => type === 'clear' && listener(),
  })
}
