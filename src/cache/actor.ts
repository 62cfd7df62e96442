import { departures } from '../shared/deferral'
import type { Cache } from './model'
import type { Actor, Session } from './session'

/** The session that the running code belongs to. */
export function sessionOfCaller({ actor, session }: Cache): Session {
  // debounced call ── setUser ── flush
  if (departures.atCall < session.departure) return { ...session, isLocked: true }
  return actor?.session ?? session
}

/** Runs `action` on behalf of `actor`, as far as its first `await`. */
export function actAs<T>(cache: Cache, actor: Actor, action: () => T): T {
  const outer = cache.actor
  cache.actor = actor
  try {
    return action()
  } finally {
    cache.actor = outer
  }
}
