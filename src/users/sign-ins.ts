// Keeps each write on its own side of a sign-in or sign-out.

import { addPlugin, after, reviseSession, type Cache } from '../cache'
import type { Match } from '../client'
import { departures } from '../shared/deferral'
import { addWritePlugin, writesOf, type Write } from '../writes'

/** Signing out must work though a write has stalled. */
const LONGEST_WAIT = 5000

/** Notes that the credentials may be another user's from now on, until the server has said. */
export function notePossibleDeparture(cache: Cache, doubt: 'changing' | 'unseen'): void {
  reviseSession(cache, {
    doubt: cache.session.doubt === 'changing' ? 'changing' : doubt,
    possibleDeparture: ++departures.count,
  })
}

/** Resolves when the writes that were on their way before `write` have ended. Nothing if none was. */
function earlierWrites(cache: Cache, write: Write): Promise<void> | undefined {
  const isOnline = cache.config.onlineSource.get()
  // Offline, the outbox sends nothing, and loses nothing.
  const isOnItsWay = ({ delay, isKept, isRead }: Write): boolean =>
    !delay && !isRead && (isOnline || !isKept)
  const earlier = new Set(
    writesOf(cache).pending.filter((other) => other.id < write.id && isOnItsWay(other)),
  )
  if (!earlier.size) return undefined
  return new Promise((resolve) => {
    const stops = [
      after(LONGEST_WAIT, end),
      addWritePlugin(cache, {
        beforeSettle(ended) {
          if (earlier.delete(ended) && !earlier.size) end()
        },
      }),
    ]
    function end(): void {
      for (const stop of stops) stop()
      resolve()
    }
  })
}

/** For a write that was called before a possible change of user: resolves at the server's answer. */
function userConfirmed(cache: Cache, write: Write): Promise<void> | undefined {
  const { session } = write
  const mustWait = (): boolean =>
    session === cache.session && write.departures < (session.possibleDeparture ?? 0)
  if (!mustWait()) return undefined
  return new Promise((resolve) => {
    const check = (): void => {
      if (mustWait()) return
      removePlugin()
      resolve()
    }
    const removePlugin = addPlugin(cache, { onUser: check, onEvent: check })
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
    beforeSettle: (write) => void (sent.has(write) && onEnd()),
  })
  return () => writesOf(cache).pending.some((write) => sent.has(write) && !write.isOverdue)
}
