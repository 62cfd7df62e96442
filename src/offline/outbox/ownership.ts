// Whose writes a tab may show and send.

import type { Cache, Session, User } from '../../cache'
import { baseUrlOf } from '../../client'
import { lazyWeakMap } from '../../shared/lazy-weak-map'
import { followsChange, type Write } from '../../writes'
import type { SessionChange } from '../common'
import { randomId } from '../page'
import type { Item } from './item'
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
  /** Whom this tab works for. A locked tab has no owner. */
  owner(): string | undefined
  /** The owner of a new write, which is nobody yet if it is not known who has made it. */
  ownerOfNew(write: Write): string
  /** Whether a write is the owner's, and so is shown and sent here. */
  owns(record: WriteRecord): boolean
  /** Whether a write was made in this session while its user was unknown. */
  isUnnamed(record: WriteRecord): boolean
  /** Whether such a write of an `ended` session is the new user's. If not, it stays nobody's. */
  passesOn(item: Item, ended: Session): boolean
  /** Whether any tab may yet give a write another owner or API. */
  mayChangeHands(record: WriteRecord): boolean
  /** Why a write that may be the owner's is only listed, if it is such a one. */
  doubtAbout(record: WriteRecord): string | undefined
  /** Whether `current`, who signed in last in any tab, has taken the owner's place. */
  isDisplacedBy(current: string | undefined): boolean
  /** Tells the store who has signed in: at the start, by the server's word, or by a `change` of session. */
  signIn(change?: SessionChange): Promise<unknown>
}

/** Follows the client's user. */
export function createOwnership(cache: Cache, store: OutboxStore): Ownership {
  const baseUrl = baseUrlOf(cache)
  /** Who was signed in elsewhere when the owner came to this tab, and so does not displace them. */
  let predecessor: string | undefined

  const unnamedOf = lazyWeakMap<Session, string>(() => NOBODY + randomId())

  function owner(): string | undefined {
    const { session } = cache
    if (session.status === 'pending') return unnamedOf(session)
    return session.isLocked ? undefined : ownerOf(session.user)
  }
  const isUnnamed = (record: WriteRecord): boolean => record.owner === unnamedOf(cache.session)
  /** A guest may be a user whose session has expired. */
  const namesNobody = ({ owner }: WriteRecord): boolean =>
    owner.startsWith(NOBODY) || (owner === GUEST && !!cache.session.isAsked)
  const isOwners = (record: WriteRecord): boolean =>
    record.owner === owner() ||
    isUnnamed(record) ||
    (owner() === NOBODY && record.owner.startsWith(NOBODY))
  const isForThisApi = (record: WriteRecord): boolean => (record.baseUrl ?? baseUrl) === baseUrl

  return {
    owner,
    ownerOfNew(write) {
      const { session } = write
      const isUnknown =
        session.status === 'pending' || (session.doubt === 'changing' && followsChange(write))
      return isUnknown ? unnamedOf(session) : ownerOf(session.user)
    },
    isUnnamed,
    passesOn({ record, call }, ended) {
      const { session } = cache
      if (!call || record.owner !== unnamedOf(ended) || !session.isAsked || session.status)
        return false
      // A sign-in's callbacks join the next session. Other code may have worked for the user on show.
      return (
        call.actor?.session === session || (ended.status === 'pending' && followsChange(call.write))
      )
    },
    owns: (record) => isOwners(record) && isForThisApi(record),
    mayChangeHands: (record) =>
      (owner() !== NOBODY && namesNobody(record)) || !isForThisApi(record),
    doubtAbout(record) {
      if (isOwners(record)) return isForThisApi(record) ? undefined : 'was made for another baseUrl'
      const hasUser = owner() && cache.session.status !== 'pending'
      if (hasUser && namesNobody(record)) return 'names no user'
    },
    isDisplacedBy: (current) =>
      owner() !== NOBODY &&
      !cache.session.status &&
      ![undefined, owner(), predecessor].includes(current),
    async signIn(change) {
      const { session } = cache
      const next = owner()
      const { ended } = change ?? {}
      if (ended && !ended.isLocked && !ended.status && next === ownerOf(ended.user)) return
      predecessor = undefined
      if (!next || next === NOBODY || session.status) return
      // The server has just said so.
      if (session.isAsked) return store.claim(next)
      if (next !== GUEST && (change?.isNews ?? true)) {
        const since = Date.now()
        // At the start, not if another tab claims it while this one waits for the store to open. A
        // claim from the future was made before the clock was put back.
        return store.claim(next, change ? undefined : (_, at = 0) => at <= since || at > Date.now())
      }
      // A guest, or a tab that catches up with another, must not displace whoever has signed in there.
      const mayReplace = [undefined, GUEST, change && ownerOf(change.ended.user)]
      const current = await store.claim(next, (current) => mayReplace.includes(current))
      // That tab may have closed since, and then nothing else would let this one send again.
      if (session === cache.session) predecessor = current
    },
  }
}
