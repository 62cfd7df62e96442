/**
 * `setTimeout` for any duration, `Infinity` included; returns the function that cancels it.
 * A `background` timer does not keep a Node process alive.
 */
export function after(ms: number, callback: () => void, background?: boolean): () => void {
  /** `setTimeout` fires at once when given more than this. */
  const LONGEST_TIMEOUT = 2 ** 31 - 1
  let timer: ReturnType<typeof setTimeout> | undefined
  const wait = (left: number): void => {
    const step = Math.min(left, LONGEST_TIMEOUT)
    timer = setTimeout(left > step ? () => wait(left - step) : callback, step)
    if (background) (timer as { unref?: () => void }).unref?.()
  }
  // Node warns of a negative duration.
  if (ms < Infinity) wait(Math.max(ms, 0))
  return () => clearTimeout(timer)
}
