import { toError } from '../cache/errors'
import type { Cache, Entry } from '../cache/model'
import { report } from '../cache/notify'
import { isOpen, type Session } from '../cache/session'
import { cacheOf, type Client } from '../client/client'
import { openSnapshot } from '../client/snapshot'
import { usersShown } from '../client/user-watch'
import { failedOnServer, servedOf } from '../reading/served'
import { wallTime } from '../shared/clock'
import { hasEnv, warn } from '../shared/dev'
import { expectResult } from './handover'
import { ledgerOf } from './ledger'
import { isSuperseded, keepForHydration, linkSources, merge } from './merge'
import { readState, type DehydratedEntry, type DehydratedState } from './state'

/** Whether a state is this user's. If either is unknown, it goes to the client's first user. */
function isOwn({ user }: DehydratedState, session: Session): boolean {
  if (
    hasEnv &&
    process.env.NODE_ENV !== 'production' &&
    user !== undefined &&
    session.user === undefined &&
    !session.status
  ) {
    warn(
      "The server's state names a user, and was ignored: pass the same user to createClient here",
    )
  }
  const isUnknown = user === undefined || (session.status === 'pending' && session.isAsked)
  return isUnknown ? !session.departure : user === session.user
}

/** Whether a state is no newer than one that an earlier session was given. */
function isLeftOver(cache: Cache, { createdAt }: DehydratedState): boolean {
  const { session } = cache
  const ledger = ledgerOf(cache)
  const { createdAt: newest = -Infinity, before = newest, session: seenBy } = ledger.newest ?? {}
  const floor = seenBy === session ? before : newest
  ledger.newest = { session, createdAt: Math.max(newest, createdAt), before: floor }
  return createdAt <= floor
}

/** A state with all of its data stale, what is still to be streamed included. */
function asStale(state: DehydratedState): DehydratedState {
  const stale = (entry: DehydratedEntry): DehydratedEntry => ({ ...entry, invalid: true })
  const pending = state.pending?.map((load) => ({
    ...load,
    result: Promise.resolve(load.result).then((entry) => entry && stale(entry)),
  }))
  return { ...state, entries: state.entries.map(stale), pending }
}

/** The state to take, if there is one. An unreadable one is reported. */
function accept(cache: Cache, input: unknown): DehydratedState | undefined {
  if (input == null) return undefined
  try {
    const state = readState(input)
    const { session } = cache
    if (!isOpen(session) || !isOwn(state, session) || isLeftOver(cache, state)) return undefined
    if (session.status !== 'pending') return state
    // The first answer ends this session if it names anyone else.
    if (state.user !== undefined) {
      usersShown(session).add(state.user)
      return state
    }
    return asStale(state)
  } catch (cause) {
    const message = `The server's state was ignored: ${toError(cause).message}`
    report(cache, new TypeError(message, { cause }), { kind: 'storage' })
  }
}

/** Takes what no subscriber can notice, and returns the function that takes the rest, once. */
function stage(cache: Cache, state: DehydratedState | undefined): () => void {
  const { entries = [], pending = [], failed = [], streamed } = state ?? {}
  const { session } = cache
  const inUse: DehydratedEntry[] = []
  const opened: [Entry, DehydratedEntry][] = []
  for (const incoming of entries) {
    const entry = openSnapshot(cache, incoming)
    opened.push([entry, incoming])
    // Whoever's data is newer, this is what the HTML shows.
    if (!isSuperseded(entry, incoming)) {
      servedOf(entry)[streamed ? 'streamed' : 'rendered'] = {
        data: incoming.data,
        updatedAt: incoming.updatedAt,
      }
    }
    if (isWatched(entry)) inUse.push(incoming)
    else merge(entry, incoming, session)
  }
  for (const load of pending) expectResult(cache, load)
  for (const id of failed) failedOnServer(cache).add(id)

  const settle = ([entry, incoming]: [Entry, DehydratedEntry]): void => {
    linkSources(entry, incoming)
    keepForHydration(entry)
  }
  if (!inUse.length) opened.splice(0).forEach(settle)
  const lead = (state?.createdAt ?? 0) - wallTime()
  return () => {
    if (!isOpen(session)) return
    for (const incoming of inUse.splice(0)) merge(openSnapshot(cache, incoming), incoming, session)
    // Last, or the arrival of a source would invalidate what the server built on that very data.
    opened.splice(0).forEach(settle)
    const ledger = ledgerOf(cache)
    ledger.lead = Math.max(ledger.lead, lead)
  }
}

/** Whether a change of an entry would reach a subscriber. */
function isWatched(entry: Entry): boolean {
  return entry.subscribers.size > 0 || [...(entry.dependents?.keys() ?? [])].some(isWatched)
}

/**
 * Puts a server's data into a client. Older data never replaces newer, and a state that cannot be
 * read goes to `onError` and is ignored. `state` may also be the text that `toScriptJson` wrote.
 *
 * @example
 * hydrate(client, document.getElementById('state')?.textContent)
 */
export function hydrate(client: Client, state: DehydratedState | string | null | undefined): void {
  const cache = cacheOf(client)
  stage(cache, accept(cache, state))()
}

/**
 * `hydrate` for a render, which must not update other components and may be repeated. The entries
 * in use follow when the result is called, or at the end of the tick if the render is suspended.
 */
export function hydrateInRender(cache: Cache, state: unknown): () => void {
  const { rendered } = ledgerOf(cache)
  const isRepeat = rendered.has(state as object)
  if (state && typeof state === 'object') rendered.add(state)
  const finish = stage(cache, isRepeat ? undefined : accept(cache, state))
  void Promise.resolve().then(finish)
  return finish
}
