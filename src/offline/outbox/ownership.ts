// Whose writes a tab may show and send.

import type { Cache, User } from '../../cache'
import { baseUrlOf, type SessionChange } from '../common'
import type { WriteRecord } from './record'
import type { OutboxStore } from './store'

const GUEST = 'guest'
/** How the owner of a write that names no user begins. */
const NOBODY = 'session:'

function ownerOf(user: User): string {
  return user === undefined ? NOBODY : user === null ? GUEST : `user:${user}`
}

/** Who this tab's outbox works for, across sign-ins and sign-outs. */
export interface Ownership {
  /** The owner of new writes. A locked tab has none. */
  owner(): string | undefined
  /** Whether a write is the owner's, and so is shown and sent here. */
  owns(record: WriteRecord): boolean
  /** Why a write that may be the owner's is only listed, if it is such a one. */
  doubtAbout(record: WriteRecord): string | undefined
  /** Whether `current`, who signed in last in any tab, has taken the owner's place. */
  isDisplacedBy(current: string | undefined): boolean
  /** Tells the store who has signed in: at the start, or by a `change` of session. */
  signIn(change?: SessionChange): Promise<unknown>
}

/** Follows the client's user. */
export function createOwnership(cache: Cache, store: OutboxStore): Ownership {
  const baseUrl = baseUrlOf(cache)
  /** Who was signed in elsewhere when the owner came to this tab, and so does not displace them. */
  let predecessor: string | undefined

  const owner = (): string | undefined =>
    cache.session.isLocked ? undefined : ownerOf(cache.session.user)
  const isOwners = (record: WriteRecord): boolean =>
    record.owner === owner() || (owner() === NOBODY && record.owner.startsWith(NOBODY))
  const isForThisApi = (record: WriteRecord): boolean => (record.baseUrl ?? baseUrl) === baseUrl

  return {
    owner,
    owns: (record) => isOwners(record) && isForThisApi(record),
    doubtAbout(record) {
      if (isOwners(record)) return isForThisApi(record) ? undefined : 'was made for another baseUrl'
      if (owner() && record.owner.startsWith(NOBODY)) return 'names no user'
    },
    isDisplacedBy: (current) =>
      owner() !== NOBODY && ![undefined, owner(), predecessor].includes(current),
    async signIn(change) {
      const { session } = cache
      const next = owner()
      if (change && !change.ended.isLocked && next === ownerOf(change.ended.user)) return
      predecessor = undefined
      if (!next || next === NOBODY) return
      if (next !== GUEST && (change?.isNews ?? true)) {
        return change ? store.claim(next) : store.claimAtStart(next)
      }
      // A guest, or a tab that catches up with another, must not displace whoever has signed in there.
      const mayReplace = [undefined, GUEST, change && ownerOf(change.ended.user)]
      const current = await store.claimIf((current) => mayReplace.includes(current), next)
      // That tab may have closed since, and then nothing else would let this one send again.
      if (session === cache.session) predecessor = current
    },
  }
}
