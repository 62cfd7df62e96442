import type { Cache } from '../cache/model'
import { checkSession, type Session } from '../cache/session'
import { isBrowser, type HttpConfig } from '../http'
import type { ClientOptions } from './client'

/** A client's options, as one request sees them. */
export interface RequestConfig extends ClientOptions, HttpConfig {
  /** The session that the request belongs to. */
  session?: Session
}

/** The options for a request that is sent only while `session` lasts, however long it is held up. */
export function configFor(cache: Cache, session: Session): RequestConfig {
  return { ...cache.config, session, beforeSend: () => checkSession(session) }
}

/**
 * The options for `client.request`. It may be the very call that signs out, so it outlasts its
 * session unless someone else has signed in.
 */
export function configForDirect(cache: Cache): RequestConfig {
  const { session } = cache
  const beforeSend = (): void => {
    const { user } = cache.session
    const isAnother = session.user != null && user != null && user !== session.user
    checkSession(isAnother ? session : cache.session)
  }
  return withCacheMode({ ...cache.config, session, beforeSend })
}

/**
 * The options with the way to treat a browser's HTTP cache, unless they name one.
 * `mustRevalidate` says that a reply from that cache may be older than what the app knows.
 */
export function withCacheMode(config: RequestConfig, mustRevalidate?: boolean): RequestConfig {
  // What it holds may be the last user's, and a 304 would confirm that.
  const cache = config.session!.isFirst ? mustRevalidate && 'no-cache' : 'reload'
  return cache && isBrowser() ? { cache, ...config } : config
}
