// Keeps each write on its own side of a sign-in or sign-out.

import { abortable, addPlugin, after, isOpen, reviseSession, type Cache } from '../cache'
import { READ_TIMEOUT, type Match } from '../client'
import { departures } from '../shared/deferral'
import { addWritePlugin, followsChange, isPageLeaving, writesOf, type Write } from '../writes'

/** Signing out must work though a write has stalled. */
const LONGEST_WAIT = 5000

/** Notes that the credentials may be another user's from now on, until the server has said. */
export function notePossibleDeparture(cache: Cache, doubt: 'changing' | 'unseen'): void {
  reviseSession(cache, {
    doubt: cache.session.doubt === 'changing' ? 'changing' : doubt,
    possibleDeparture: ++departures.count,
  })
}

/**
 * Resolves once `isOver` holds, which is asked again at each event of the client and as the page is
 * left, or after `limit`. Nothing if it holds already.
 */
function until(cache: Cache, limit: number, isOver: () => boolean): Promise<void> | undefined {
  if (isOver()) return undefined
  return abortable(undefined, (resolve) => {
    const check = (): void => void (isOver() && resolve())
    const stops = [after(limit, resolve), addPlugin(cache, { onEvent: check, onUser: check })]
    globalThis.addEventListener?.('pagehide', check)
    return () => {
      for (const stop of stops) stop()
      globalThis.removeEventListener?.('pagehide', check)
    }
  })
}

/** Resolves when the writes that were on their way before `write` have ended. */
function earlierWrites(cache: Cache, write: Write): Promise<void> | undefined {
  const earlier = writesOf(cache).pending.filter(({ id, isRead }) => id < write.id && !isRead)
  // Offline, the outbox sends nothing, and loses nothing.
  const isOnItsWay = ({ isClosed, delay, isKept }: Write): boolean =>
    !isClosed && !delay && (!isKept || cache.config.onlineSource.get())
  return until(cache, LONGEST_WAIT, () => isPageLeaving() || !earlier.some(isOnItsWay))
}

/** For a write that was called before a possible change of user: resolves at the server's answer. */
function userConfirmed(cache: Cache, write: Write): Promise<void> | undefined {
  const { session } = write
  const mayGo = (): boolean =>
    followsChange(write) ||
    // It is now or never, and no sign-in has brought its cookie yet.
    (isPageLeaving() && session.doubt !== 'changing')
  let isAllowed = false
  return until(cache, READ_TIMEOUT, () => (isAllowed = mayGo()) || !isOpen(session))?.then(() => {
    if (!isAllowed) throw new Error('The write was not sent, as the user may have changed')
  })
}

/**
 * Follows the writes whose `invalidates` name the user's query. Returns a test of whether one has
 * been sent and is unanswered. `onEnd` hears of the end of each.
 */
export function followSignIns(
  cache: Cache,
  namesUser: (match: Match) => boolean,
  onEnd: () => void,
): () => boolean {
  const signIns = new WeakSet<Write>()
  const sent = new WeakSet<Write>()

  const isSigningIn = (): boolean =>
    writesOf(cache).pending.some((write) => sent.has(write) && !write.isOverdue)

  function send(write: Write): void {
    if (write.isClosed) return
    sent.add(write)
    notePossibleDeparture(cache, 'unseen')
  }

  addWritePlugin(cache, {
    transport({ invalidates }, write) {
      if (Array.isArray(invalidates) && invalidates.some(namesUser)) signIns.add(write)
      return undefined
    },
    beforeSend(write) {
      // debounced call ── sign-in ── its cookie lands ── the call is made ── answer
      if (!signIns.has(write)) return userConfirmed(cache, write)
      // autosave is sent ───────────── 401, and the text is lost
      //     sign-out is sent ── reply
      const waiting = earlierWrites(cache, write)
      return waiting ? waiting.then(() => send(write)) : void send(write)
    },
    beforeSettle(write) {
      if (!sent.has(write)) return
      onEnd()
      // Once it has invalidated the query, if it is going to. One that has failed holds nothing up.
      void Promise.resolve().then(() => {
        if (cache.session.doubt === 'changing' || isSigningIn()) return
        reviseSession(cache, { possibleDeparture: undefined })
      })
    },
  })
  return isSigningIn
}
