import type { StandardSchemaV1 } from '@standard-schema/spec'

// Each name is spelled out, because minifiers rename classes.

/**
 * The server answered with a status outside 200 to 299.
 *
 * @example
 * if (error instanceof HttpError && error.status === 404) return <NotFound />
 */
export class HttpError extends Error {
  override readonly name = 'HttpError'
  declare readonly status: number
  /** The reply's JSON, else its text; `null` if empty and `undefined` if it could not be read. */
  declare readonly body: unknown
  declare readonly headers: Headers
  /** The URL that was asked for. */
  declare readonly url: string

  constructor(message: string, reply: Pick<HttpError, 'status' | 'body' | 'headers' | 'url'>) {
    super(message)
    Object.assign(this, reply)
  }
}

/**
 * Whether an error is an `HttpError`, and has this `status` if one is given. It types the body.
 *
 * @example
 * if (isHttpError<{ fields: string[] }>(error, 422)) highlight(error.body.fields)
 */
export function isHttpError<Body = unknown>(
  error: unknown,
  status?: number,
): error is HttpError & { readonly body: Body } {
  return error instanceof HttpError && error.status === (status ?? error.status)
}

/** No reply came, or the connection broke before its end. `cause` is the platform's error. */
export class NetworkError extends Error {
  override readonly name = 'NetworkError'
}

/** An attempt took longer than its `timeout`. */
export class TimeoutError extends Error {
  override readonly name = 'TimeoutError'
}

/** The reply is not what was asked for, or is larger than allowed. */
export class ParseError extends Error {
  override readonly name = 'ParseError'
}

/** The data does not fit the query's `schema`. */
export class ValidationError extends Error {
  override readonly name = 'ValidationError'
  /** Every problem that the schema found. */
  declare readonly issues: readonly StandardSchemaV1.Issue[]

  constructor(message: string, issues: readonly StandardSchemaV1.Issue[]) {
    super(message)
    this.issues = issues
  }
}
