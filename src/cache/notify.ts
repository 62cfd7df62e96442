import { toError } from './errors'
import type { Cache, CacheEvent, Entry, ErrorContext } from './model'
import { isPending } from './policy'

/** Gives an error to `onError`. Without one, errors that no reader or caller sees are logged. */
export function report(cache: Cache, thrown: unknown, context: ErrorContext): void {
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

/** Tells the client's listeners. */
export function emit(cache: Cache, event: CacheEvent): void {
  for (const listener of cache.listeners) guard(cache, () => listener(event))
}

/** Has an entry looked at once the current tick is over, when its readers have stopped changing. */
export function requestReview(entry: Entry): void {
  const { unreviewed, review } = entry.cache
  // A promise, since Jest's fake timers hold back queueMicrotask.
  if (!unreviewed.size) void Promise.resolve().then(review)
  unreviewed.add(entry)
}

/** Ends a transition: tells an entry's readers, and then the listeners. */
export function publish(entry: Entry, event?: CacheEvent, failure?: Error): void {
  const { cache, hasAborted } = entry
  entry.hasAborted = false
  entry.revision = ++cache.clock
  if (entry.queued || entry.polled) requestReview(entry)
  if (!isPending(entry)) entry.onSettled?.splice(0).forEach((resolve) => resolve())
  // A copy, so that a reader who arrives meanwhile is not given an earlier load's failure.
  for (const reader of [...entry.readers]) guard(cache, () => reader.notify(failure))
  if (hasAborted) emit(cache, { type: 'abort', entry })
  if (event) emit(cache, event)
}

/** Resolves when the entry has no load under way, however that load ended. */
export function whenSettled(entry: Entry): Promise<void> | undefined {
  if (isPending(entry)) return new Promise((resolve) => (entry.onSettled ??= []).push(resolve))
}
