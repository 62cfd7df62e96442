// What a tab does when it hears that another's session has ended.

import { ASKING, startSession, type Cache } from '../../cache'
import { userWatches } from '../../client'
import { sharedOf } from '../common'
import type { ClearMessage, UserMessage } from './messages'

const IDLE = { reload: false, keepsPolls: true }

/** A tab that learns its user from the server takes no other tab's word for it, and asks. */
function askAgain(cache: Cache, { from, user: next }: ClearMessage): void {
  const { user, doubt } = cache.session
  // After a plain `clear()` it stays idle, or two tabs that clear on a 401 would never stop.
  if (next === undefined) {
    if (from != null || user != null) startSession(cache, { ...ASKING, ...IDLE, isHeard: true })
  } else if (doubt === 'changing') {
    // The other tab may only be the first to learn of a sign-in made here, which keeps its result.
    void userWatches.get(cache)!.ask()
  } else if (next !== user) {
    startSession(cache, { ...ASKING, isHeard: true, followsSignIn: next !== null })
  }
}

/** A tab whose app names the user may still hold the old token, and so waits for its `setUser`. */
function awaitApp(cache: Cache, { from, user: next }: ClearMessage): void {
  const { user, status, isLocked } = cache.session
  if (next === from && (next !== undefined || user === undefined)) {
    if (from === user && !isLocked && !status) startSession(cache, { user, ...IDLE, isHeard: true })
    return
  }
  if (user === undefined && !status) return
  // A message that names no user says no more than that somebody has signed out.
  const hasLeft = next === undefined || (next !== user && (next !== null || from === user))
  if (hasLeft || next === user) sharedOf(cache).heardUser = next

  // A guest has no token to misuse, but a cookie may now make its data someone's.
  if (status || (user === null && hasLeft)) {
    startSession(cache, { user: undefined, status: 'pending', isHeard: true })
  } else if (isLocked) {
    if (next === user) startSession(cache, { user, isHeard: true })
  } else if (hasLeft) startSession(cache, { user, ...IDLE, isLocked: true, isHeard: true })
}

/** Follows another tab's word of its user. */
export function followSession(cache: Cache, message: ClearMessage | UserMessage): void {
  if (message.type === 'clear') (cache.session.isAsked ? askAgain : awaitApp)(cache, message)
  else if (message.user !== cache.session.user) void userWatches.get(cache)?.ask()
}
