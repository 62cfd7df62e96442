// With `cacheComponents`, Next.js fails a build that calls `Date.now()` or `Math.random()` while it
// prerenders. It allows `performance`, which serves as well for the ages of data and for jitter.

/** Whether this is a Next.js server, by its mark on `fetch`. The flag is from before the symbol. */
export function isNextServer(): boolean {
  // The first test spares a page the others, which cost more than reading the time.
  if (typeof document !== 'undefined') return false
  return Symbol.for('next-patch') in globalThis || '__nextPatched' in Object(globalThis.fetch)
}

/** `Date.now()`, for code that may run on a server. */
export function wallTime(): number {
  return isNextServer() ? Math.floor(performance.timeOrigin + performance.now()) : Date.now()
}

/** `Math.random()`, for spreading out retries. */
export function jitter(): number {
  return isNextServer() ? performance.now() % 1 : Math.random()
}
