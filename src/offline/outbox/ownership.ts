import type { Cache } from '../../cache'
import type { SessionChange } from '../common'
import { anonymousIdentity, clientIdentity, optionIdentity, type Identity } from './identity'
import type { Item } from './item'
import type { OutboxStore } from './store'
import type { OutboxOptions } from './types'

/** Who this tab's outbox works for, across sign-ins and sign-outs. */
export interface Ownership {
  identity: Identity
  /** The identity's owner as of the last `update`. */
  owner?: string
  /** Looks again at who is signed in, tells the store of a new owner, and says if it changed. */
  update(): boolean
  /** Whether a write is the owner's, and so is shown and sent here. */
  owns(item: Item): boolean
  /** The client's session has ended. */
  signOut(change: SessionChange): void
}

/** Starts with the client's user, else that of `user`. `onStoring` gets each change to the store. */
export function createOwnership(
  cache: Cache,
  store: OutboxStore,
  user: OutboxOptions['user'],
  onStoring: (change: Promise<unknown>) => void,
): Ownership {
  function firstIdentity(): Identity {
    if (cache.session.user !== undefined) return clientIdentity(cache, store)
    return user ? optionIdentity(cache, store, user) : anonymousIdentity(store)
  }

  const ownership: Ownership = {
    identity: firstIdentity(),
    update() {
      const { identity, owner: last } = ownership
      const owner = (ownership.owner = identity.owner())
      if (owner && owner !== last) onStoring(identity.signIn(owner))
      return owner !== last
    },
    owns({ record, call }) {
      const { identity, owner } = ownership
      // A write made before the session is known has no owner yet, and is this tab's all the same.
      if (!identity.isLasting && call) return true
      return record.owner === owner && (!!call || !identity.isInDoubt?.())
    },
    signOut(change) {
      const isFirstUser = change.ended.user === undefined && cache.session.user !== undefined
      if (isFirstUser) ownership.identity = clientIdentity(cache, store, change)
      onStoring(ownership.identity.signOut(change))
    },
  }
  return ownership
}
