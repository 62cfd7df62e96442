import { expected, isFrameworkSignal, toError } from './errors'
import type { CacheEvent, ErrorContext } from './events'
import type { Arrival, Cache, Entry, EntryState } from './model'
import { noteFailure } from './plugins'
import { isPending, settlementOf } from './policy'

/** Gives an error to `onError`. Without one, errors that no subscriber or caller sees are logged. */
export function report(cache: Cache, thrown: unknown, context: ErrorContext): void {
  if (isFrameworkSignal(thrown)) return
  if (expected.has(thrown as Error)) return
  noteFailure(cache, thrown)
  const { onError } = cache.config
  try {
    if (onError) onError(toError(thrown), context)
    else if (context.kind !== 'read' && context.kind !== 'write') console.error(thrown)
  } catch (error) {
    console.error(error)
  }
}

/** Runs a user's function. If it throws, that is reported and the result is `undefined`. */
export function guard<T>(cache: Cache, callback: () => T): T | undefined {
  try {
    return callback()
  } catch (error) {
    report(cache, error, { kind: 'callback' })
  }
}

/** Whether the page is in the background. */
export function isHidden(cache: Cache): boolean {
  return guard(cache, () => cache.config.focusSource.get()) === false
}

/** Tells the plug-ins, and so the app's listeners. */
export function emit(cache: Cache, event: CacheEvent, arrival?: Arrival): void {
  for (const { onEvent } of cache.plugins) if (onEvent) guard(cache, () => onEvent(event, arrival))
}

/** Has an entry looked at once the current tick is over, when its subscribers have stopped changing. */
export function requestReview(entry: Entry): void {
  const { unreviewed, review } = entry.cache
  // A promise, since Jest's fake timers hold back queueMicrotask.
  if (!unreviewed.size) void Promise.resolve().then(review)
  unreviewed.add(entry)
}

/** Ends a transition: tells an entry's subscribers, and then the listeners. */
export function publish(
  entry: EntryState,
  event?: CacheEvent,
  failure?: Error,
  arrival?: Arrival,
): void {
  const { cache, hasAborted } = entry
  entry.hasAborted = false
  entry.revision = ++cache.clock
  if (entry.queued || entry.polled || entry.pauses) requestReview(entry)
  entry.waiters &&= entry.waiters.filter((isOver) => !isOver())
  // A copy, so that a subscriber who arrives meanwhile is not given an earlier load's failure.
  for (const subscriber of [...entry.subscribers]) guard(cache, () => subscriber.notify(failure))
  if (hasAborted) emit(cache, { type: 'abort', entry })
  if (event) emit(cache, event, arrival)
}

/** Resolves when a load that knows of all that has happened so far has ended, or none is left. */
export function whenSettled(entry: EntryState): Promise<void> | undefined {
  if (!isPending(entry)) return
  const isSettled = settlementOf(entry)
  return new Promise((resolve) => {
    ;(entry.waiters ??= []).push(() => {
      if (isSettled()) resolve()
      return isSettled()
    })
  })
}
