// Keeps a client's user query in use, and decides when it is asked again.

import {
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
  type ClientEvent,
  type Match,
  type QueryObject,
} from '../client'
import { isBrowser, isUnanswered } from '../http'
import { addWritePlugin, writesOf } from '../writes'
import { assumeLastUser, replaceLastUser, takeAnswer } from './answers'
import { lastUserOf } from './last-user'
import { followSignIns, notePossibleDeparture } from './sign-ins'

const FIRST_BACKOFF = 1000

/** Whether a failure is a server's way to say that nobody is signed in. Django's is a 403. */
function isDenial(error: unknown): boolean {
  return [401, 403].includes(statusOf(Object(error) as Error))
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
  const isSigningIn = followSignIns(cache, isNamedBy, () => {
    failures = 0
    endBackoff()
    askSoonIfUnsure()
  })
  /** The calls of the sign-ins that have just ended, and the cache's clock at the last. */
  let signIns: Actor[] = []
  let changedTick = 0
  const cutOff = new WeakSet<object>()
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
      if (!isBusy(entry) && !(isServer() && failures)) askNow()
    })
  }

  function askLater(error?: Error): void {
    const wait = Math.max(backoff(FIRST_BACKOFF, failures++), retryAfter(error))
    stopTimer?.()
    // On a server, a timer would keep a finished request's client alive.
    stopTimer = isServer() ? undefined : after(wait, askNow, true)
  }

  function askNow(): void {
    if (isSigningIn()) askLater()
    else load()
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
    // An answer says nothing if it was asked for before a sign-in's reply. Another follows.
    if (isSigningIn() || entry.askedTick < changedTick) return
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
    if (!isDenial(error) && !isUnanswered(error)) return askLater(error)
    expected.add(error)
    dropData(entry)
    onAnswer(entry, null)
  }

  function onEvent(event: ClientEvent): void {
    if (event.type === 'mutate-error' && isNetworkFailure(event.error)) cutOff.add(event.mutation)
    const entry = 'entry' in event ? (event.entry as Entry) : undefined
    if (event.type === 'clear') {
      hasHadReply = false
      const { status, isHeard } = cache.session
      signIns = []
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
      if (isNetworkFailure(error) && !hasHadReply) await assumeLastUser(cache, lastUser)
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
      // What a server pushes is news of the same user.
      if (options?.isDefault || cache.actor?.push || !isNamedBy(match)) return
      // A write that got no reply has brought no new cookie.
      if (cutOff.has(writesOf(cache).settling!)) return
      if (cache.actor) signIns.push(cache.actor)
      changedTick = ++cache.clock
      notePossibleDeparture(cache, 'changing')
      void lastUser.doubt()
    },
    // Offline, that may have been a service worker.
    onReply: () => void (hasHadReply ||= cache.config.onlineSource.get()),
    onFailure(error) {
      if (!isDenial(error) || serverRenders.has(cache)) return
      if (isSure(cache.session) || !isPending(keep())) void ask()
    },
  })
  addWritePlugin(cache, {
    beforeSettle: ({ verdict }) => void (hasHadReply ||= verdict === 'applied'),
  })
  userWatches.set(cache, {
    start(store) {
      lastUser.store ??= store
      askSoonIfUnsure()
    },
    ask,
    async attempted() {
      // An invalidation may have put another in its place.
      for (let awaited; awaited !== attempt;) await (awaited = attempt)
    },
    answered: () => whenSettled(keep()),
  })
}
