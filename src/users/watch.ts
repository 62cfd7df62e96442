// Keeps a client's user query in use, and decides when it is asked again.

import {
  abortLoad,
  addPlugin,
  after,
  attach,
  backoff,
  dropData,
  expected,
  guard,
  isBusy,
  isNetworkFailure,
  isPending,
  isSure,
  open,
  retryAfter,
  reviseSession,
  startLoad,
  statusOf,
  whenSettled,
  type Actor,
  type Cache,
  type CacheEvent,
  type Entry,
  type Load,
  type Subscriber,
} from '../cache'
import {
  isServer,
  matcher,
  serverRenders,
  toUser,
  userEntries,
  userWatches,
  type Match,
  type QueryObject,
} from '../client'
import { isBrowser, isUnanswered } from '../http'
import { addWritePlugin, type Write } from '../writes'
import { assumeLastUser, replaceLastUser, takeAnswer } from './answers'
import { earlierWrites } from './earlier-writes'
import { lastUserOf } from './last-user'

const FIRST_BACKOFF = 1000

/** Whether a failure is the server's way to say that nobody is signed in. */
function meansGuest(error: Error): boolean {
  return [401, 403].includes(statusOf(error)) || isUnanswered(error)
}

/** Makes the query with this `id` the source of a client's user. */
export function watchUser(
  cache: Cache,
  id: string,
  query: QueryObject,
  getId: (data: unknown) => unknown,
): void {
  const lastUser = lastUserOf(cache)
  const subscriber: Subscriber = {
    // Elsewhere there is no browser's cache to bypass, and the option means something else.
    query: isBrowser() ? { ...query, cache: 'no-store' } : query,
    isAsking: true,
    notify: askSoonIfUnsure,
  } as Subscriber
  /** The writes under way that name the query, and the calls of those that have just ended. */
  const signInsUnderWay = new Set<Write>()
  let signIns: Actor[] = []
  let attempt: Promise<unknown> = Promise.resolve()
  /** Whether the server has answered other requests, under a cookie that may be anyone's. */
  let hasHadReply = false
  let failures = 0
  let stopTimer: (() => void) | undefined

  function keep(): Entry {
    const entry = open(cache, id, query)
    userEntries.add(entry)
    if (!entry.subscribers.has(subscriber)) attach(entry, subscriber)
    return entry
  }

  function load(): Entry {
    const entry = keep()
    startLoad(entry, subscriber, 'refetch')
    return entry
  }

  /** Later, as this may be a render, or the middle of a transition. */
  function askSoonIfUnsure(): void {
    if (isSure(cache.session)) return
    void Promise.resolve().then(() => {
      // A provider's client on a server has no cookie to ask with, and its page is for the browser's.
      if (isSure(cache.session) || stopTimer || serverRenders.has(cache)) return
      const entry = keep()
      if (!isBusy(entry) && !(isServer() && failures)) load()
    })
  }

  function askLater(error?: Error): void {
    const wait = Math.max(backoff(FIRST_BACKOFF, failures++), retryAfter(error))
    stopTimer?.()
    // On a server, a timer would keep a finished request's client alive.
    stopTimer = isServer() ? undefined : after(wait, load, true)
  }

  function endBackoff(): void {
    stopTimer?.()
    stopTimer = undefined
  }

  async function ask(): Promise<void> {
    if (!cache.session.doubt) reviseSession(cache, { doubt: 'unseen' })
    await whenSettled(load())
  }

  function onAnswer(entry: Entry, user: string | null): void {
    // sign-in is sent ── its cookie lands ── this answer ── its reply
    // The end of the session would cost that write its result, and it is about to ask again.
    const isEarly = [...signInsUnderWay].some(
      (write) => write.sentTick && !write.delay && !write.isOverdue,
    )
    if (isEarly && !cache.session.status && user !== cache.session.user) {
      reviseSession(cache, { doubt: cache.session.doubt ?? 'unseen' })
      return askLater()
    }
    failures = 0
    takeAnswer(entry, user, signIns.splice(0), lastUser)
  }

  function onReply(entry: Entry): void {
    const { loaded } = entry.origin
    // What throws says nothing, so the query is tried again.
    const answer = guard(cache, () => {
      const found = loaded === null ? null : getId(loaded)
      return { user: toUser(found === '' ? null : (found ?? null)) }
    })
    if (answer) onAnswer(entry, answer.user)
    else askLater()
  }

  function onError(entry: Entry, error: Error): void {
    if (!meansGuest(error)) return askLater(error)
    expected.add(error)
    dropData(entry)
    onAnswer(entry, null)
  }

  function onEvent(event: CacheEvent): void {
    const entry = 'entry' in event ? (event.entry as Entry) : undefined
    hasHadReply ||= event.type === 'success' && !entry!.key
    if (event.type === 'clear') {
      hasHadReply = false
      const { status, isHeard } = cache.session
      signIns = []
      signInsUnderWay.clear()
      if (status && !isHeard) void replaceLastUser(cache, lastUser, undefined)
    }
    if (event.type === 'clear' || (entry?.id === id && event.type === 'load')) {
      endBackoff()
    } else if (entry?.id === id) {
      if (event.type === 'success') onReply(entry)
      else if (event.type === 'error') onError(entry, event.error)
      else if (event.type === 'pause') askLater()
    } else if (event.type === 'success' && cache.session.status === 'assumed') {
      // The server may be within reach again, and that reply another user's.
      endBackoff()
    }
    askSoonIfUnsure()
  }

  /** Only the server's own reply will do: none that another plug-in has from elsewhere. */
  function attemptHere(entry: Entry, load: Load): unknown {
    keep()
    const reply = new Promise((resolve) => resolve(cache.attempt(entry, subscriber, load)))
    attempt = reply.catch(async (error: unknown) => {
      if (isNetworkFailure(error) && !(hasHadReply && cache.config.onlineSource.get()))
        await assumeLastUser(cache, lastUser)
    })
    return reply
  }

  function isNamedBy(match: Match | undefined): boolean {
    return match !== undefined && !!guard(cache, () => matcher(match)(keep()))
  }

  addPlugin(cache, {
    onEvent,
    aroundAttempt: (next, entry, load) => (entry.id === id ? attemptHere(entry, load) : next()),
    onInvalidate(match: Match | undefined, options?: { isDefault?: boolean; reload?: boolean }) {
      if (options?.isDefault || !isNamedBy(match)) return
      if (cache.actor) signIns.push(cache.actor)
      // An answer that was asked for before this says nothing.
      abortLoad(keep())
      reviseSession(cache, { doubt: 'changing' })
    },
    onFailure(error) {
      if (statusOf(Object(error) as Error) !== 401 || serverRenders.has(cache)) return
      if (isSure(cache.session) || !isPending(keep())) void ask()
    },
  })
  addWritePlugin(cache, {
    transport({ invalidates }, write) {
      if (Array.isArray(invalidates) && invalidates.some(isNamedBy)) signInsUnderWay.add(write)
      return undefined
    },
    beforeSend: (write) => (signInsUnderWay.has(write) ? earlierWrites(cache, write) : undefined),
    beforeSettle(write) {
      signInsUnderWay.delete(write)
      hasHadReply ||= write.verdict === 'applied'
    },
  })
  userWatches.set(cache, {
    start(store) {
      lastUser.store ??= store
      askSoonIfUnsure()
    },
    ask,
    attempted: () => attempt,
  })
}
