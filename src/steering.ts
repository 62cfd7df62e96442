/**
 * Whether a framework threw this to steer, and not to tell of a failure: Next.js's redirect,
 * not-found and dynamic-rendering signals, a `Response`, or React Router's `data()`.
 */
export function isSteering(thrown: unknown): boolean {
  const { digest, type, [Symbol.toStringTag]: tag } = Object(thrown) as Record<PropertyKey, string>
  return (
    /^(NEXT|DYNAMIC_SERVER|BAILOUT_TO|HANGING_PROMISE)_/.test(digest!) ||
    type === 'DataWithResponseInit' ||
    tag === 'Response'
  )
}
