import { addPlugin, type Cache, type CacheEvent, type Session, type User } from '../cache'
import { cacheOf, userWatches, type Client, type ClientOptions, type UserStore } from '../client'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Write } from '../writes'

/** What `persist`, `syncTabs` and `outbox` need to know of each other on one client. */
export interface Shared {
  /** Settles when `persist` has read what it can. That is in the cache, unless data is held back. */
  restored?: Promise<void>
  /** True while a message from another tab is being applied. */
  isReceiving?: boolean
  /** Who last signed in, in another tab. */
  heardUser?: User
  /** The writes that another tab delivered. That tab tells the rest what they changed. */
  readonly deliveredElsewhere: WeakSet<Write>
}

/** A client's shared state, made on first use. */
export const sharedOf: (cache: Cache) => Shared = /* @__PURE__ */ lazyWeakMap(() => ({
  deliveredElsewhere: new WeakSet(),
}))

/** Has a client learn whose data it holds, or throws if it has no way to. `feature` is what needs to know. */
export function requireUser(client: Client, feature: string, store?: UserStore): void {
  const cache = cacheOf(client)
  const { config, session } = cache
  userWatches.get(cache)?.start(store)
  if ((config as ClientOptions).user !== undefined || session.user !== undefined) return
  throw new TypeError(
    `${feature} must know whose data this is. Pass createClient a user: userFrom(query, getId) to ask ` +
      'the server, an id or null if the app calls setUser, or false if it has no accounts.',
  )
}

/** How one session gave way to the next. */
export interface SessionChange {
  readonly ended: Session
  /** Whether the other tabs are to follow. They are not when this one only catches up with them. */
  readonly isNews: boolean
}

/** Calls `listener` at the end of each session, until `signal` aborts. */
export function onSessionChange(
  cache: Cache,
  listener: (change: SessionChange) => void,
  signal: AbortSignal,
): void {
  const shared = sharedOf(cache)
  let { session } = cache
  const onEvent = ({ type }: CacheEvent): void => {
    const ended = session
    if (type !== 'clear' || ended === cache.session) return
    const { user } = (session = cache.session)
    const hasHeard = ended.isLocked || (ended.status && !ended.isAsked)
    const isCatchUp = hasHeard && [null, ended.user, shared.heardUser].includes(user)
    listener({ ended, isNews: !session.isHeard && !isCatchUp })
  }
  signal.addEventListener('abort', addPlugin(cache, { onEvent }))
}
