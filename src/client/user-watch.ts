// Where `userFrom` and the other capabilities meet, so that neither needs the other's code.

import type { Cache, Entry } from '../cache/model'
import type { Session, User } from '../cache/session'
import { lazyWeakMap } from '../shared/lazy-weak-map'

/** A store of text that can hold a device's last user. */
export interface UserStore {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>
  setItem(key: string, text: string): unknown
  removeItem(key: string): unknown
}

/** How a client keeps up with its user, by asking the server. */
export interface UserWatch {
  /** Has the client ask, unless it does already. A `store` stands in where there is no localStorage. */
  start(store?: UserStore): void
  /** The user may have changed unseen. Resolves when the server has said, or has failed to. */
  ask(): Promise<void>
  /** Resolves when the attempt under way has named the user, has had one assumed, or has failed. */
  attempted(): Promise<unknown>
  /** Resolves when the question that is under way or queued is over. Nothing if there is none. */
  answered(): Promise<void> | undefined
}

/** The watch of each client that has `userFrom`. */
export const userWatches: WeakMap<Cache, UserWatch> = /* @__PURE__ */ new WeakMap()

/** The entries of those clients' queries. */
export const userEntries: WeakSet<Entry> = /* @__PURE__ */ new WeakSet()

/** The users whose data a session has taken before it knew its own. */
export const usersShown: (session: Session) => Set<User> = /* @__PURE__ */ lazyWeakMap(
  () => new Set(),
)

/** The API that a client's stored data, unsent writes and messages belong to. It may be `''`. */
export function baseUrlOf({ config }: Cache): string {
  return `${(config as { baseUrl?: string | URL }).baseUrl ?? ''}`.replace(/\/$/, '')
}
