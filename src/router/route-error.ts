import { data } from 'react-router'
import { HttpError } from '../http'

/** What to throw to the router: an `HttpError` as a route error response, without its headers. */
export function toRouteError(error: unknown): unknown {
  return error instanceof HttpError ? data(error.body ?? null, { status: error.status }) : error
}
