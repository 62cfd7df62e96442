// On a server a client serves one request. Shared, it would give one visitor's data to the next.

import { startSession } from '../cache/forget'
import type { Cache } from '../cache/model'
import type { Session } from '../cache/session'
import { headersOf, isBrowser, type RequestHeaders } from '../http'
import type { ClientOptions } from './client'

/** Whether this is a server: no page, no worker of a browser, and no app on a device. */
export function isServer(): boolean {
  return typeof window === 'undefined' && !isBrowser()
}

/** Whether a client was made for one user, whichever requests it then serves. */
function hasOneUser({ user }: ClientOptions): boolean {
  return typeof user === 'string' || typeof user === 'number'
}

function refuse(): never {
  throw new Error('A client on a server cannot be shared: make one for each request')
}

/** On a server: a client's `headers` function, which now throws if the credentials in it change. */
export function guardHeaders(
  options: ClientOptions,
  cacheOf: () => Cache,
): (() => Promise<RequestHeaders | undefined>) | undefined {
  const { headers } = options
  if (typeof headers !== 'function' || !isServer() || hasOneUser(options)) return undefined
  let first: { session: Session; credentials: string } | undefined
  return async () => {
    const given = await headers()
    const cache = cacheOf()
    const credentials = `${headersOf(given).filter(([name]) => name === 'cookie' || name === 'authorization')}`
    if (first?.session !== cache.session) first = { session: cache.session, credentials }
    if (credentials === first.credentials) return given
    // Whoever catches the error must not find the other visitor's data.
    startSession(cache, { ...cache.session, reload: false })
    first.session = cache.session
    refuse()
  }
}

/** How many top-level renders each client has had on a server. */
export const serverRenders: WeakMap<Cache, number> = /* @__PURE__ */ new WeakMap()

/** Throws if a server's render is about to read a client that an earlier one has had. */
export function checkOneRender(cache: Cache): void {
  const options = cache.config as ClientOptions
  if (serverRenders.get(cache)! > 1 && options.user !== false && !hasOneUser(options)) refuse()
}
