import { guard, type Cache } from '../../client'
import { randomId } from '../page'
import type { OutboxStore } from './store'
import type { OutboxOptions } from './types'

/** Whose writes this tab may show and send. */
export interface Identity {
  /** Resolves when `owner()` can be trusted, if it cannot be at once. */
  readonly joining?: Promise<unknown>
  /** Whether a write outlasts its owner's sign-out. */
  readonly isLasting: boolean
  owner(): string | undefined
  /** Tells the store that `owner()` has signed in. */
  signIn(owner: string): Promise<unknown>
  /** The client was cleared, by this tab's app or on word from another tab. */
  signOut(isRemote: boolean): Promise<unknown>
}

/** The identity of an app that says who is signed in. */
export function userIdentity(
  cache: Cache,
  store: OutboxStore,
  user: NonNullable<OutboxOptions['user']>,
): Identity {
  function idOf(): string | undefined {
    const id = user()
    if (id == null || id === '') return undefined
    if (typeof id === 'string' || typeof id === 'number') return `user:${id}`
    // Every object would read as "[object Object]", and so as the same user.
    throw new TypeError(`user must return a string or a number (got ${typeof id})`)
  }
  return {
    isLasting: true,
    owner: () => guard(cache, idOf),
    signIn: (owner) => store.claim(owner),
    signOut: async () => {},
  }
}

/** The identity of an app that does not: whoever uses it from one `clear()` to the next. */
export function sessionIdentity(store: OutboxStore): Identity {
  const newSession = (): string => `session:${randomId()}`
  const first = newSession()
  let session = first
  const joining = store
    .claimIf((current) => !current?.startsWith('session:'), first)
    .then((current) => session === first && (session = current))
  return {
    joining,
    isLasting: false,
    owner: () => session,
    signIn: async () => {},
    signOut(isRemote) {
      if (!isRemote) return store.claim((session = newSession()), true)
      // The tab that was cleared may have no outbox. Then this one ends the session on its behalf.
      const ended = session
      return store.claimIf((current) => current === ended, newSession(), true)
    },
  }
}
