import { wallTime } from '../shared/clock'
import { after } from '../shared/timer'
import { abortError } from './errors'

/**
 * `after` for a timeout. It stops while the page is in the back/forward cache, where no reply can
 * be read, and starts afresh when the page returns. Call its result even after it has fired.
 */
export function deadline(ms: number, callback: () => void): () => void {
  let stopTimer = after(ms, callback)
  if (ms === Infinity) return stopTimer
  const onTransition = ({ type, persisted }: PageTransitionEvent): void => {
    if (!persisted) return
    stopTimer()
    if (type === 'pageshow') stopTimer = after(ms, callback)
  }
  const types = ['pagehide', 'pageshow'] as const
  for (const type of types) globalThis.addEventListener?.(type, onTransition)
  return () => {
    stopTimer()
    for (const type of types) globalThis.removeEventListener?.(type, onTransition)
  }
}

/** Callbacks that fall due together, with when their timer began and the function that stops it. */
type Group = Set<() => void> & { startedAt?: number; stop?: () => void }

/**
 * A `deadline` whose calls in one tick share a timer, which may be a hundredth early for the later
 * ones. A timer for each of the requests that a render begins would cost as much as preparing them.
 */
export function sharedAfter(): typeof after {
  const groups = new Map<number, Group>()
  return (ms, callback) => {
    const now = wallTime()
    // Within one tick only, since the wall clock can stand still or go back.
    if (!groups.size) void Promise.resolve().then(() => groups.clear())
    const last = groups.get(ms)
    const group: Group = last?.size && now - last.startedAt! <= ms / 100 ? last : new Set()
    group.startedAt ??= now
    group.stop ??= deadline(ms, () => group.forEach((call) => call()))
    groups.set(ms, group.add(callback))
    return () => {
      if (group.delete(callback) && !group.size) group.stop!()
    }
  }
}

/**
 * A promise that `signal` rejects. `begin` starts the work and returns its clean-up, which runs
 * synchronously when the promise settles.
 */
export function abortable<T>(
  signal: AbortSignal | undefined,
  begin: (resolve: (value: T) => void, reject: (error: unknown) => void) => () => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw abortError(signal)
    let isSettled = false
    let cleanUp: (() => void) | undefined = undefined
    const finish =
      <V>(settle: (outcome: V) => void) =>
      (outcome: V): void => {
        if (isSettled) return
        isSettled = true
        signal?.removeEventListener('abort', onAbort)
        cleanUp?.()
        settle(outcome)
      }
    const onAbort = (): void => finish(reject)(abortError(signal))
    signal?.addEventListener('abort', onAbort)
    cleanUp = begin(finish(resolve), finish(reject))
    if (isSettled) cleanUp()
  })
}

/** Runs a task under a signal that aborts with either of two. React Native lacks `AbortSignal.any`. */
export function withEither<T>(
  first: AbortSignal | undefined,
  second: AbortSignal | undefined,
  task: (signal: AbortSignal | undefined) => Promise<T>,
): Promise<T> {
  if (!first || !second) return task(first ?? second)
  const controller = new AbortController()
  const unless = (signal: AbortSignal, run: () => Promise<T>): Promise<T> =>
    abortable(signal, (resolve, reject) => {
      run().then(resolve, reject)
      return () => signal.aborted && controller.abort()
    })
  return unless(first, () => unless(second, () => task(controller.signal)))
}

/** Resolves after `ms`, or rejects as soon as `signal` aborts. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return abortable(signal, (resolve) => after(ms, resolve))
}
