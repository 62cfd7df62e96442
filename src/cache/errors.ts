import { isPlainObject, kindOf, type Fields } from './values'

/**
 * Whether a framework threw this to steer, and not to tell of a failure: Next.js's redirect,
 * not-found and dynamic-rendering signals, a `Response`, or React Router's `data()`.
 */
export function isSteering(thrown: unknown): boolean {
  const { digest, type } = Object(thrown) as Fields
  return (
    /^(NEXT_|DYNAMIC_SERVER_|BAILOUT_TO_|HANGING_PROMISE_)/.test(digest as string) ||
    type === 'DataWithResponseInit' ||
    kindOf(thrown) === 'Response'
  )
}

/**
 * Whatever was thrown, as an `Error`. Anything else becomes its `cause`, and a plain object lends
 * it its fields. What a framework throws to steer stays as it is, since only that would be obeyed.
 */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error || isSteering(thrown)) return thrown as Error
  const said = (thrown as Error | undefined)?.message ?? thrown
  const message = typeof said === 'string' ? said : `A non-Error was thrown: ${kindOf(thrown)}`
  const error = new Error(message, { cause: thrown })
  if (isPlainObject(thrown)) {
    // Defined, not assigned: a parsed reply may have a field named `__proto__`.
    Object.defineProperties(
      error,
      Object.getOwnPropertyDescriptors({ ...thrown, message, cause: thrown }),
    )
  }
  return error
}

/** What a caller gets when its work is cancelled. Not a DOMException, which React Native lacks. */
export function abortError(signal?: AbortSignal): Error {
  return (
    (signal?.reason as Error | undefined) ??
    Object.assign(new Error('The request was cancelled'), { name: 'AbortError' })
  )
}

/** For an outcome that is reported elsewhere. */
export function ignore(): void {}
