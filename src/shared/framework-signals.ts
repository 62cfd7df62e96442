/**
 * Whether this is one of Next.js's redirect, not-found and dynamic-rendering signals. In a
 * component, it is obeyed only if a render throws it.
 */
export function isRenderSignal(thrown: unknown): boolean {
  const { digest } = Object(thrown) as { digest: string }
  return /^(NEXT|DYNAMIC_SERVER|BAILOUT_TO|HANGING_PROMISE)_/.test(digest)
}

/**
 * Whether a framework threw this to steer, and not to tell of a failure: a signal of Next.js's, a
 * `Response`, or React Router's `data()`.
 */
export function isFrameworkSignal(thrown: unknown): boolean {
  const { type, [Symbol.toStringTag]: tag } = Object(thrown) as Record<PropertyKey, unknown>
  return isRenderSignal(thrown) || type === 'DataWithResponseInit' || tag === 'Response'
}
