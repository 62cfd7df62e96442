import type { Cache, Session, User } from '../cache'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Write } from '../writes'

/** What `persist`, `syncTabs` and `outbox` need to know of each other on one client. */
export interface Shared {
  /** Settles when `persist` has read what it can. That is in the cache, unless data is held back. */
  restored?: Promise<void>
  /** True while a message from another tab is being applied. */
  isReceiving?: boolean
  /** In an app that names no users: another tab was cleared, and this one has not been since. */
  mayBeOldUser?: boolean
  /** Who last signed in, in another tab. */
  heardUser?: User
  /** The writes that another tab delivered. That tab tells the rest what they changed. */
  readonly deliveredElsewhere: WeakSet<Write>
}

/** A client's shared state, made on first use. */
export const sharedOf: (cache: Cache) => Shared = /* @__PURE__ */ lazyWeakMap(() => ({
  deliveredElsewhere: new WeakSet(),
}))

/** How one session gave way to the next. */
export interface SessionChange {
  readonly ended: Session
  /** Whether word from another tab caused it. */
  readonly isHeard: boolean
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
  const onEvent = (): void => {
    const ended = session
    if (ended === cache.session) return
    const { user } = (session = cache.session)
    // The app may answer the word from another tab at once, while that is still being applied.
    const isHeard = !!shared.isReceiving && !!session.isQuiet && user === ended.user
    const isCatchUp = ended.isLocked && [null, ended.user, shared.heardUser].includes(user)
    listener({ ended, isHeard, isNews: !isHeard && !isCatchUp })
  }
  const onClear = ({ type }: { type: string }): void => void (type === 'clear' && onEvent())
  cache.listeners.add(onClear)
  signal.addEventListener('abort', () => cache.listeners.delete(onClear))
}
