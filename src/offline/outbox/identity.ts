import { after, guard, type Cache, type User } from '../../cache'
import { sharedOf, type SessionChange } from '../common'
import { randomId } from '../page'
import type { OutboxStore } from './store'
import type { OutboxOptions } from './types'

/** Whose writes this tab may show and send. */
export interface Identity {
  /** Resolves when `owner()` and `isInDoubt()` can be trusted, if they cannot be at once. */
  joining?: Promise<unknown>
  /** Whether a write outlasts its owner's sign-out. */
  readonly isLasting: boolean
  owner(): string | undefined
  /** Whether `owner()` may have signed in elsewhere, while this tab has an earlier user's token. */
  isInDoubt?(): boolean
  /** Who was signed in elsewhere when `owner()` came back in this tab, and so does not displace them. */
  predecessor?: string
  /** The app says that `owner()` is this tab's user too. */
  vouch?(): void
  /** Tells the store that `owner()` has signed in. */
  signIn(owner: string): Promise<unknown>
  /** The client's session has ended. */
  signOut(change: SessionChange): Promise<unknown>
}

const GUEST = 'guest'

function ownerOf(user: User): string {
  return user === null ? GUEST : `user:${user}`
}

/** The identity of a client that has a `user`. `change` is how it came to have one, if not at first. */
export function clientIdentity(cache: Cache, store: OutboxStore, change?: SessionChange): Identity {
  const identity: Identity = {
    isLasting: true,
    owner: () => (cache.session.isLocked ? undefined : ownerOf(cache.session.user)),
    async signIn(owner) {
      const { session } = cache
      // Signing out, or catching up with another tab, must not displace whoever has signed in there.
      const isYielding = change && (!change.isNews || owner === GUEST)
      const mayReplace = [undefined, GUEST, ownerOf(change?.ended.user)]
      const claim = isYielding
        ? store.claimIf((current) => mayReplace.includes(current), owner)
        : store[change ? 'claim' : 'claimAtStart'](owner)
      if (owner === GUEST) return claim
      const [current] = await Promise.all([claim, store.inherit(owner)])
      // That tab may have closed since, and then nothing else would let this one send again.
      if (isYielding && session === cache.session) identity.predecessor = current as string
    },
    async signOut(next) {
      change = next
      if (next.ended.user !== cache.session.user || cache.session.isLocked) {
        identity.predecessor = undefined
      }
    },
  }
  return identity
}

/** The identity of an app that gives the outbox a `user` function. */
export function optionIdentity(
  cache: Cache,
  store: OutboxStore,
  user: NonNullable<OutboxOptions['user']>,
): Identity {
  /** The last owner who is known to have signed in here. */
  let trusted: string | undefined

  function idOf(): string | undefined {
    const id = user()
    if (id == null || id === '') return undefined
    if (typeof id === 'string' || typeof id === 'number') return `user:${id}`
    // Every object would read as "[object Object]", and so as the same user.
    throw new TypeError(`user must return a string or a number (got ${typeof id})`)
  }
  const owner = (): string | undefined => guard(cache, idOf)
  const isInDoubt = (): boolean => !!trusted && trusted !== owner()

  const identity: Identity = {
    isLasting: true,
    owner,
    isInDoubt,
    vouch: () => void (trusted = owner()),
    signIn(next) {
      trusted ??= next
      if (!isInDoubt()) return store.claim(next)
      // `user` may read storage that all tabs share. The tab of a sign-in is the first to say so.
      const isFirstToKnow = (current?: string): boolean => {
        if (current !== next && !sharedOf(cache).mayBeOldUser) trusted = next
        return trusted === next
      }
      // One that has called clear() says so at once, but may first have to open the store.
      const HEAD_START = 500
      return (identity.joining = new Promise<void>((resolve) => after(HEAD_START, resolve)).then(
        async () => owner() === next && store.claimIf(isFirstToKnow, next),
      ))
    },
    async signOut({ isHeard }) {
      if (isHeard) return
      trusted = undefined
      // The app may drop its user in the next statement.
      await undefined
      trusted = owner()
    },
  }
  return identity
}

/** The identity of an app that names nobody: whoever uses it from one `clear()` to the next. */
export function anonymousIdentity(store: OutboxStore): Identity {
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
    signOut({ isHeard }) {
      if (!isHeard) return store.claim((session = newSession()), true)
      // The tab that was cleared may have no outbox. Then this one ends the session on its behalf.
      const ended = session
      return store.claimIf((current) => current === ended, newSession(), true)
    },
  }
}
