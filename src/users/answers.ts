// What an answer to "who is signed in?" does to the session.

import {
  abortLoad,
  invalidate,
  remove,
  reviseSession,
  show,
  startSession,
  type Actor,
  type Cache,
  type Entry,
  type Session,
} from '../cache'
import { userEntries, usersShown } from '../client'
import type { LastUser } from './last-user'

const SURE = { status: undefined, doubt: undefined, possibleDeparture: undefined }

/** Whether a session has taken the data of anyone but `user`. */
function hasShownOthers(session: Session, user: string | null): boolean {
  return [...usersShown(session)].some((shown) => shown !== user)
}

/** Takes the server's word. `signIns` are the writes that asked for it, which join the next session. */
export function takeAnswer(
  entry: Entry,
  user: string | null,
  signIns: Actor[],
  lastUser: LastUser,
): void {
  const { cache } = entry
  const { session } = cache
  // Until a sign-in, what has loaded was the last cookie's, and nobody has said whose that was.
  const isMixed = session.doubt === 'changing' || hasShownOthers(session, user)
  const isSameUser = session.status === 'pending' ? !isMixed : user === session.user
  const isNews = !isSameUser || !!session.status || session.doubt === 'changing'

  if (isSameUser) reviseSession(cache, { ...SURE, user })
  else {
    startSession(cache, { user, isAsked: true }, { spared: new Set([entry]), actors: signIns })
    // Its optimistic updates were the last user's.
    show(entry)
  }
  if (isNews) void replaceLastUser(cache, lastUser, user)
}

/** Notes the device's user, or with `undefined` forgets them. Whoever that was before has left. */
export async function replaceLastUser(
  cache: Cache,
  lastUser: LastUser,
  user: string | null | undefined,
): Promise<void> {
  const last = await lastUser.read()
  if (last !== undefined && last !== user) reviseSession(cache, {}, last)
  await lastUser.write(user)
}

/** The server cannot be reached. A session with no user yet takes the device's last for its own. */
export async function assumeLastUser(cache: Cache, lastUser: LastUser): Promise<void> {
  const { session } = cache
  const user = (await lastUser.isDoubted()) ? undefined : await lastUser.read()
  const isUnnamed =
    session === cache.session && session.status === 'pending' && session.doubt !== 'changing'
  if (user === undefined || !isUnnamed || hasShownOthers(session, user)) return
  // These went out in nobody's name, so a server that checks the user could not refuse them.
  const unnamed = [...cache.entries.values()].filter((entry) => !userEntries.has(entry))
  remove(unnamed.filter(({ origin }) => origin.source === 'load'))
  reviseSession(cache, { user, status: 'assumed' })
  const loading = unnamed.filter((entry) => entry.load)
  // An invalidation alone would let a follow-up land.
  for (const entry of loading) abortLoad(entry)
  invalidate(loading)
}
