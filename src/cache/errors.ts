import { kindOf } from './values'

/** Whatever was thrown, as an `Error`. Anything else becomes its `cause`. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown
  const message = (thrown as Error | undefined)?.message ?? thrown
  const text = typeof message === 'string' ? message : `A non-Error was thrown: ${kindOf(thrown)}`
  return new Error(text, { cause: thrown })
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
