import type { Cache } from '../cache'
import { baseUrlOf, isServer, type UserStore } from '../client'

/** The version of what is stored. */
const FORMAT = 3

/** The last user whom the server has named on this device. No method rejects. */
export interface LastUser {
  /** Stands in where there is no localStorage. */
  store?: UserStore | undefined
  read(): Promise<string | null | undefined>
  /** `undefined` forgets them. */
  write(user: string | null | undefined): Promise<void>
  /** Notes a sign-in or sign-out, after which they may have left. That holds until the next `write`. */
  doubt(): Promise<unknown>
  isDoubted(): Promise<boolean | undefined>
}

/** The last user of a client's API. A server has none, as its visitors have no device in common. */
export function lastUserOf(cache: Cache): LastUser {
  const key = `freshet:user:${baseUrlOf(cache)}`
  const doubtKey = `freshet:user-in-doubt:${baseUrlOf(cache)}`

  /** A sandboxed frame's localStorage throws, and any store may be full. Then nobody is assumed. */
  async function withStore<T>(action: (store: UserStore) => Promise<T>): Promise<T | undefined> {
    try {
      const store = isServer() ? undefined : (globalThis.localStorage ?? lastUser.store)
      return store && (await action(store))
    } catch {
      return undefined
    }
  }

  const lastUser: LastUser = {
    read: () =>
      withStore(async (store) => {
        const { format, user } = JSON.parse((await store.getItem(key)) ?? '{}') as Record<
          string,
          unknown
        >
        return format === FORMAT && (user === null || typeof user === 'string') ? user : undefined
      }),
    write: (user) =>
      withStore(async (store) => {
        if (user === undefined) await store.removeItem(key)
        else await store.setItem(key, JSON.stringify({ format: FORMAT, user }))
        if (cache.session.doubt !== 'changing') await store.removeItem(doubtKey)
      }),
    doubt: () =>
      withStore(async (store) => store.setItem(doubtKey, JSON.stringify({ format: FORMAT }))),
    isDoubted: () => withStore(async (store) => !!(await store.getItem(doubtKey))),
  }
  return lastUser
}
