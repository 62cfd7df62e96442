/** Throws an error that names the option, unless `ms` is a duration. */
export function checkDuration(name: string, ms: number): void {
  if (typeof ms === 'number' && ms >= 0) return
  throw new TypeError(`${name} must be a number, 0 or more (got ${ms})`)
}

/** Calls `done` after `ms`, however long that is. Returns a function that stops the timer. */
export function startTimer(ms: number, done: () => void): () => void {
  /** `setTimeout` fires at once when given more than this. */
  const LONGEST_TIMEOUT = 2 ** 31 - 1
  let id: ReturnType<typeof setTimeout> | undefined
  const wait = (left: number): void => {
    id =
      left > LONGEST_TIMEOUT
        ? setTimeout(() => wait(left - LONGEST_TIMEOUT), LONGEST_TIMEOUT)
        : setTimeout(done, left)
  }
  if (ms < Infinity) wait(ms)
  return () => clearTimeout(id)
}
