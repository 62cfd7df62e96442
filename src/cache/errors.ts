import { isFrameworkSignal } from '../shared/framework-signals'
import { clip, detailOf } from '../shared/messages'
import { isPlainObject, kindOf } from '../shared/values'

export { isFrameworkSignal }

/**
 * Whatever was thrown, as an `Error`. Anything else becomes its `cause`, and a plain object lends
 * it its fields. What a framework throws to steer stays as it is, since only that would be obeyed.
 */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error || isFrameworkSignal(thrown)) return thrown as Error
  const said = (thrown as Error | undefined)?.message ?? thrown
  const message =
    typeof said === 'string'
      ? clip(said)
      : (detailOf(thrown) ?? `A non-Error was thrown: ${kindOf(thrown)}`)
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

/** For a failure that is reported elsewhere. What steers is thrown on, as nobody else would. */
export function ignoreFailure(thrown: unknown): void {
  if (isFrameworkSignal(thrown)) throw thrown
}

/** For an outcome that is reported elsewhere. */
export function ignore(): void {}

/** Errors that the app has brought on by design. They show in `error`, unreported and unthrown. */
export const expected = /* @__PURE__ */ new WeakSet<object>()
