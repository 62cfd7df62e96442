import { abortError } from '../cache/errors'
import type { Cache } from '../cache/model'
import { checkSession, type Session } from '../cache/session'
import { encodeForm, isBrowser, type HttpConfig } from '../http'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { ClientOptions } from './client'

/** A client's options, as one request sees them. */
export interface RequestConfig extends ClientOptions, HttpConfig {
  /** The session that the request belongs to. */
  session?: Session
}

/** The options for a request that is sent only while `session` lasts, however long it is held up. */
export function configFor(cache: Cache, session: Session): RequestConfig {
  return withCacheMode({
    ...cache.config,
    session,
    encodeForm,
    beforeSend: () => checkSession(session),
  })
}

/**
 * The options for `client.request`. It may be the very call that signs out, so it outlasts its
 * session unless someone else has signed in. A locked tab may call it too, to sign in.
 */
export function configForDirect(cache: Cache): RequestConfig {
  const { session } = cache
  const beforeSend = (): void => {
    const { user } = cache.session
    const isAnother = session.user != null && user != null && user !== session.user
    if (isAnother) throw abortError()
  }
  return withCacheMode({ ...cache.config, session, beforeSend })
}

const repliesOf = /* @__PURE__ */ lazyWeakMap<Session, Map<string, boolean>>(() => new Map())

/** Whether someone else may have used this browser: the app has accounts, or has ended a session. */
function mayFollowAnother({ user, isAsked, isFirst }: Session): boolean {
  return user !== undefined || isAsked || !isFirst
}

/**
 * The options with what decides the use of a browser's HTTP cache, unless they name a mode.
 * `mustRevalidate` says that a reply from that cache may be older than what the app knows.
 */
export function withCacheMode(config: RequestConfig, mustRevalidate?: boolean): RequestConfig {
  if (!isBrowser()) return config
  const session = config.session!
  const mayHoldOthers = mayFollowAnother(session)
  const browserCache = { replies: repliesOf(session), mayHoldOthers, mustRevalidate }
  return { ...config, browserCache }
}
