// A session lasts from one sign-in, sign-out or `clear()` to the next. Work belongs to the session
// that began it, and is checked twice: by `checkSession` before anything is sent, and by `admit`
// before anything enters the cache.

import { departures } from '../shared/deferral'
import { hasEnv, warn } from '../shared/dev'
import { abortError, isFrameworkSignal } from './errors'
import type { ReloadOptions } from './settings'

/** Who is signed in. `null` is a guest, and `undefined` nobody in particular. */
export type User = string | null | undefined

/** How a session begins. */
export interface SessionStart extends ReloadOptions {
  readonly user: User
  /** Set while the user has yet to be named, or is only taken to be the last one. */
  readonly status?: 'pending' | 'assumed' | undefined
  /** Whether the client learns its user by asking, so that the app does not name them. */
  readonly isAsked?: boolean | undefined
  /** Whether word from elsewhere began it, which is then no news to pass on. */
  readonly isHeard?: boolean
  /** Whether that word was of a sign-in, which outdates any sign-out made here. */
  readonly followsSignIn?: boolean
  /** With `reload: false`, polls go on all the same. */
  readonly keepsPolls?: boolean
  /** The user has changed elsewhere: nothing is sent or kept until this client's `setUser`. */
  readonly isLocked?: boolean
}

/** How a session begins whose user the client has yet to learn. */
export const ASKING: SessionStart = { user: undefined, status: 'pending', isAsked: true }

/** One user's use of a client. */
export interface Session extends SessionStart {
  /** Why the user may have changed: by a sign-in or sign-out made here, or unseen. */
  readonly doubt?: 'changing' | 'unseen' | undefined
  /** `departures.count` when the credentials may last have changed here, until the server has said. */
  readonly possibleDeparture?: number | undefined
  /** Aborts when the session ends. */
  readonly signal: AbortSignal
  /** Whether it is the client's first, so that nothing of an earlier one can be about. */
  readonly isFirst: boolean
  /** `departures.count` when the last signed-in user left this client; 0 if none has. */
  readonly departure: number
  /** What its work threw for a framework once it had ended, when nobody was waiting any more. */
  frameworkSignal?: unknown
  end(): void
}

/** Code that runs on behalf of a session. If it ends that session itself, it joins the next. */
export interface Actor {
  session: Session
  /** Set if the code applies a change that the server has pushed. */
  readonly push?: {
    /** What it came through. */
    readonly channel: string
    /** Whether an edit repeats what a reply has brought already. */
    isRepeat(before: unknown, after: unknown): boolean
  }
}

/** The session that follows `last`, or a client's first. */
export function createSession(start: SessionStart, last?: Session): Session {
  const controller = new AbortController()
  const hasDeparted = last?.user != null && (start.isLocked || start.user !== last.user)
  return {
    ...start,
    signal: controller.signal,
    isFirst: !last,
    departure: hasDeparted ? ++departures.count : (last?.departure ?? 0),
    end: () => controller.abort(),
  }
}

/** Whether a session may send, and put data into the cache. */
export function isOpen(session: Session): boolean {
  return !session.signal.aborted && !session.isLocked
}

/** Whether a session knows whose data it loads, and so may store and share that. */
export function isSure({ status, doubt }: Session): boolean {
  return !status && !doubt
}

/** Throws an `AbortError` unless a session may send. */
export function checkSession(session: Session): void {
  if (hasEnv && process.env.NODE_ENV !== 'production' && session.isLocked) {
    warn('The user has changed, so a request was not sent. In each tab, call client.setUser')
  }
  if (!isOpen(session)) throw abortError()
}

/** Keeps the redirect of code that signs out first, and so has aborted its own request. */
export function noteFrameworkSignal(session: Session | undefined, thrown: unknown): void {
  if (session?.signal.aborted && isFrameworkSignal(thrown)) session.frameworkSignal = thrown
}
