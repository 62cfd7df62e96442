import type { StandardSchemaV1 } from '@standard-schema/spec'
import { clip, detailOf } from '../shared/messages'

/** An error whose message has a limit, whatever it quotes. */
class ShortError extends Error {
  constructor(message = '', options?: { cause?: unknown }) {
    super(clip(message), options)
  }
}

// Each name is spelled out, because minifiers rename classes.

/**
 * The server answered with a status outside 200 to 299.
 *
 * @example
 * if (error instanceof HttpError && error.status === 404) return <NotFound />
 */
export class HttpError extends ShortError {
  override readonly name = 'HttpError'
  declare readonly status: number
  /** The reply's JSON, else its text; `null` if empty and `undefined` if it could not be read. */
  declare readonly body: unknown
  /** The server's own words in that body, to show a person; `undefined` if it has none. */
  declare readonly detail: string | undefined
  declare readonly headers: Headers
  /** The URL that was asked for. */
  declare readonly url: string

  constructor(message: string, reply: Pick<HttpError, 'status' | 'body' | 'headers' | 'url'>) {
    super(message)
    Object.assign(this, reply, { detail: detailOf(reply.body) })
  }
}

/**
 * Whether an error is an `HttpError`, and has this `status`, or one of these. It types the body.
 *
 * @example
 * if (isHttpError<{ fields: string[] }>(error, [400, 422])) highlight(error.body.fields)
 */
export function isHttpError<Body = unknown>(
  error: unknown,
  status?: number | readonly number[],
): error is HttpError & { readonly body: Body } {
  return error instanceof HttpError && [status ?? error.status].flat().includes(error.status)
}

/** No reply came, or the connection broke before its end. `cause` is the platform's error. */
export class NetworkError extends ShortError {
  override readonly name = 'NetworkError'
}

/** An attempt took longer than its `timeout`. */
export class TimeoutError extends ShortError {
  override readonly name = 'TimeoutError'
}

/** The reply is not what was asked for, or is larger than allowed. */
export class ParseError extends ShortError {
  override readonly name = 'ParseError'
}

/** What came is no answer to the request: a page, or the reply to what a redirect made of it. */
export class UnansweredError extends ParseError {}

/** Whether a write got no answer of its own, so that it may or may not have been saved. */
export function isUnanswered(error: unknown): boolean {
  return error instanceof UnansweredError
}

/** The data does not fit the query's `schema`. */
export class ValidationError extends ShortError {
  override readonly name = 'ValidationError'
  /** Every problem that the schema found. */
  declare readonly issues: readonly StandardSchemaV1.Issue[]

  constructor(message: string, issues: readonly StandardSchemaV1.Issue[]) {
    super(message)
    this.issues = issues
  }
}
