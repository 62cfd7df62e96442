import { abortable, isNetworkFailure, statusOf, type Session } from '../cache'
import { isFrameworkSignal } from '../shared/framework-signals'

/** The moment at which a request took its token. */
export interface Ticket {
  token: string | undefined
  /** How many refreshes had succeeded by then. */
  generation: number
  /** How often there had been no token by then. */
  gaps: number
}

/** The state that all requests through one `auth` share. */
export interface Tokens {
  /** The refresh under way, if any. It rejects only with what a framework throws to steer. */
  refreshing(): Promise<void> | undefined
  /** The ticket for a request of `session`. */
  ticket(session?: Session): Ticket
  /** What the last refresh threw, if the server was out of reach or busy. */
  outage(): unknown
  /** After a 401, refreshes if that can help. Resolves to whether the request should go again.
   * `refresh` resolves to whether it had to run, and `signal` ends it. */
  recover(refused: Ticket, refresh: () => Promise<boolean>, signal?: AbortSignal): Promise<boolean>
}

/** Decides when to refresh: once for any number of 401s, and not again after a refusal. */
export function createTokens(
  readToken: () => string | undefined,
  onFailure: (thrown: unknown) => void,
): Tokens {
  let generation = 0
  let gaps = 0
  let refreshing: Promise<void> | undefined
  /** The ticket whose refresh failed, until another token is seen. */
  let dead: Ticket | undefined
  let revivedFor: Session | undefined
  let outage: unknown

  function ticket(session?: Session): Ticket {
    const token = readToken()
    // Another tab's sign-in has brought a new refresh cookie, which is worth one try.
    if (session?.followsSignIn && session !== revivedFor) [dead, revivedFor] = [undefined, session]
    // Having no token is a sign-out, which must not bring a second refresh.
    if (token && token !== dead?.token) dead = undefined
    if (!token) gaps++
    return { token, generation, gaps }
  }

  async function renew(
    refused: Ticket,
    refresh: () => Promise<boolean>,
    signal?: AbortSignal,
  ): Promise<void> {
    outage = undefined
    try {
      if (!signal?.aborted && (await unlessAborted(refresh(), signal))) generation++
    } catch (thrown) {
      if (signal?.aborted) return
      // The session may well be alive. The next 401 finds out.
      if (isOutage(thrown)) return void (outage = thrown)
      // A redirect is for the waiting requests. The server's own reply, thrown as it is, is a refusal.
      if (isFrameworkSignal(thrown) && statusOf(thrown as Error) < 400) throw thrown
      dead = refused
      onFailure(thrown)
    } finally {
      refreshing = undefined
    }
  }

  return {
    refreshing: () => refreshing,
    ticket,
    outage: () => outage,
    async recover(refused, refresh, signal) {
      // sent with A ─────────────────── 401     A late 401 says nothing about B.
      //      sent with A ── 401, refresh to B
      const isOutdated = (now: Ticket): boolean =>
        now.token !== refused.token || now.generation !== refused.generation
      if (!refreshing && !isOutdated(ticket()) && !dead) {
        // A tick later, so that `refreshing` is set even if `refresh` throws at once.
        refreshing = Promise.resolve().then(() => renew(refused, refresh, signal))
      }
      await refreshing
      const now = ticket()
      return isOutdated(now) && !dead && !hasSignedOut(refused, now)
    },
  }
}

/** Whether a failure says nothing of the session. A 500 may: it is how some servers refuse a token. */
function isOutage(thrown: unknown): boolean {
  return (
    isNetworkFailure(thrown) ||
    [408, 429, 502, 503, 504].includes(statusOf(Object(thrown) as Error))
  )
}

/** Whether the token went away, and no refresh brought it back. A new one may be another user's. */
function hasSignedOut(then: Ticket, now: Ticket): boolean {
  return !!then.token && now.gaps !== then.gaps && now.generation === then.generation
}

/** Tells whether the user has signed out, which a refresh cookie that outlives it would undo. */
export interface SignOuts {
  /** A request of this session is going out with this ticket. */
  note(session: Session | undefined, ticket: Ticket): void
  /** True from a sign-out until a user is named, or the app has a new token. */
  isOut(session: Session | undefined, ticket: Ticket): boolean
}

/** Makes the `SignOuts` of one `auth`. */
export function watchSignOuts(): SignOuts {
  let last: { session: Session; token: string } | undefined
  const isOut: SignOuts['isOut'] = (session, { token }) => {
    // The app has dropped its token, and asks the server who is left.
    if (session?.doubt === 'changing' && !token) return last?.session === session
    if (!session || session.isFirst || session.followsSignIn) return false
    if (typeof session.user === 'string') return false
    const leftover = last?.session.signal.aborted && last.token
    // Where no user is named, only the loss of the token tells a sign-out from a sign-in.
    return session.user === null ? !token || token === leftover : !token && !!leftover
  }
  return {
    isOut,
    note(session, ticket) {
      if (session && ticket.token && !isOut(session, ticket))
        last = { session, token: ticket.token }
    },
  }
}

/** `waiting`, unless `signal` aborts first. */
export function unlessAborted<T>(waiting: Promise<T>, signal?: AbortSignal): Promise<T> {
  waiting.catch(() => {})
  return abortable(signal, (resolve, reject) => {
    waiting.then(resolve, reject)
    return () => {}
  })
}
