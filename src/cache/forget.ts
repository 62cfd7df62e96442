// How entries lose their data: one by one, or all at the end of a session.

import { abortError } from './errors'
import type { CacheEvent } from './events'
import { unlink } from './graph'
import { retire, timeOf } from './lifetime'
import { NO_FAILURES, NO_ORIGIN, type Cache, type Entry, type EntryState } from './model'
import { emit, guard, publish } from './notify'
import {
  ASKING,
  createSession,
  type Actor,
  type Session,
  type SessionStart,
  type User,
} from './session'
import type { ReloadOptions } from './settings'
import { abortLoad, endRecheck, invalidate, queue, show } from './transitions'

/** An entry loses all that it knew. Mounted hooks load it again, unless `reload` is false. */
function wipe(entry: EntryState, { reload }: ReloadOptions, event?: CacheEvent): void {
  abortLoad(entry)
  unlink(entry)
  endRecheck(entry)
  entry.base = entry.data = entry.error = entry.updatedAt = undefined
  entry.origin = NO_ORIGIN
  entry.failures = NO_FAILURES
  entry.outdatedTick = 0
  entry.wipedTick = ++entry.cache.clock
  entry.isDormant = reload === false
  if (!entry.isDormant) queue(entry, 'reset')
  publish(entry, event, abortError())
  retire(entry)
}

/** Entries are forgotten, which puts those built on them out of date. */
export function remove(entries: Entry[], { reload }: ReloadOptions = {}): void {
  for (const entry of new Set(entries)) {
    const dependents = [...(entry.dependents?.keys() ?? [])]
    // They keep their data, which is still built on all that this entry was.
    for (const dependent of dependents as EntryState[]) {
      const builtOn = new Set(
        [dependent, entry].flatMap(({ origin }) => [...(origin.builtOn ?? [])]),
      )
      dependent.origin = { ...dependent.origin, builtOn }
    }
    // Even a load that no invalidation would displace starts over, as its wait is about to end.
    if (reload !== false) dependents.forEach((dependent) => abortLoad(dependent))
    invalidate(dependents, { reason: 'dependency', reload })
    wipe(entry, { reload }, { type: 'remove', entry })
  }
}

/** What outlasts the end of a session. */
interface Survivors {
  spared?: Set<Entry>
  /** The code that has brought the end about, beside any that is running. It joins the next session. */
  actors?: Actor[]
}

/** Ends the session and begins the next. All else is forgotten. */
export function startSession(
  cache: Cache,
  start: SessionStart,
  { spared, actors = [] }: Survivors = {},
): void {
  const { session: last, actor } = cache
  cache.session = createSession(start, last)
  for (const each of [actor, ...actors]) if (each?.session === last) each.session = cache.session
  last.end()
  for (const entry of [...cache.entries.values()] as EntryState[]) {
    entry.overlay = undefined
    if (!spared?.has(entry)) wipe(entry, start)
  }
  emit(cache, { type: 'clear' })
}

/** Takes what has been learnt of the user of a session that goes on. */
export function reviseSession(
  cache: Cache,
  news: Partial<Pick<Session, 'user' | 'status' | 'doubt' | 'possibleDeparture'>>,
  left?: string | null,
): void {
  Object.assign(cache.session, news)
  for (const { onUser } of cache.plugins) if (onUser) guard(cache, () => onUser(left))
}

/** An entry loses its data, and keeps its error. */
export function dropData(entry: EntryState): void {
  entry.base = entry.updatedAt = undefined
  entry.origin = NO_ORIGIN
  show(entry)
}

/** `client.setUser`. */
export function setUser(cache: Cache, user: User, options?: ReloadOptions): void {
  const { session } = cache
  cache.clearsOnError = 0
  if (user !== session.user || session.isLocked || session.status) {
    startSession(cache, { user, reload: options?.reload })
  }
}

/** `client.clear`: the next session is the same user's, unless the client asks who that is. */
export function clear(cache: Cache, options?: ReloadOptions): void {
  const SOON = 1000
  const LONGEST_LOOP = 60_000
  const { user, status, isAsked, isLocked } = cache.session
  const now = timeOf(cache)
  const entries = [...cache.entries.values()]
  const isReloading = (entry: Entry): boolean => entry.load?.root.reason === 'reset'
  const sinceFailure = now - cache.failedAt
  const earlier = now - cache.clearedAt < LONGEST_LOOP ? cache.clearsOnError : 0
  // Middleware that clears on a 401 aborts the load before it can fail.
  cache.clearsOnError = sinceFailure < SOON || entries.some(isReloading) ? earlier + 1 : 0
  cache.clearedAt = now
  cache.failedAt = -Infinity

  // 401 ── onError ── clear ── reload ── 401 ── onError ── clear ── ...
  // The second time, what has failed keeps its error. A clear that comes later than the report may
  // be a quick sign-in, and so gets the benefit of the doubt a little longer.
  const isLoop = cache.clearsOnError > (sinceFailure === -Infinity ? 1 : 3)
  const empty = entries.filter((entry) => entry.base === undefined)
  const hasNothing = empty.length === entries.length && !entries.some((entry) => entry.overlay)
  if (isLoop && sinceFailure < SOON && hasNothing) return
  const spared = new Set(empty.filter((entry) => isLoop && (entry.error || isReloading(entry))))
  startSession(
    cache,
    { ...(isAsked ? ASKING : { user, status }), isLocked, reload: !isLocked && options?.reload },
    { spared },
  )
}
