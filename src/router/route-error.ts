import { sleep, type Session } from '../cache'
import { HttpError } from '../http'

/** A body with a status, in the shape of what React Router's `data()` returns. */
export interface RouteData {
  type: string
  data: unknown
  init: ResponseInit | null
}

/**
 * `data()` for any React Router from 6.4 on. Version 6 does not export it, and looking it up at run
 * time would keep all of React Router in an app's bundle. Every version unwraps a JSON `Response`.
 */
export function routeData(data: unknown, status: number): RouteData {
  const fields = { data, init: { status } }
  // A router would take a 3xx `Response` for a redirect.
  if (status >= 400) {
    try {
      const headers = { 'content-type': 'application/json' }
      const response = new Response(JSON.stringify(data), { status, headers })
      // The router gets the value itself, with whatever the client's `parse` has revived in it.
      return Object.assign(response, fields, { json: async () => data })
    } catch {
      // A `Response` can have neither a status above 599 nor a BigInt in its JSON.
    }
  }
  return { type: 'DataWithResponseInit', ...fields }
}

/** What to throw to the router: an `HttpError` as a route error response, without its headers. */
export function toRouteError(error: unknown): unknown {
  if (error instanceof HttpError) return routeData(error.body ?? null, error.status)
  // Loaders that share a load are thrown the same `Response`, and the router reads it for each.
  return error instanceof Response && error.body ? error.clone() : error
}

/** Throws the redirect of the middleware or `fn` that has just ended a session, if there is one. */
export async function obeySignOut(ended: Session): Promise<void> {
  // The abort gets here first, as the redirect has each middleware to pass through.
  await sleep(0)
  if (ended.frameworkSignal) throw toRouteError(ended.frameworkSignal)
}
