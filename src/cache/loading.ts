import { Load } from './load'
import type { Entry, LoadReason, Reader } from './model'
import { emit, guard, publish, report } from './notify'
import { isHeld, setting } from './policy'
import { delayBeforeRetry, isTransient, withRetry } from './retry'
import { begin, cancel, fail, halt, pause, succeed } from './transitions'

/** Loads an entry with `reader`'s query and options, in place of any load under way. */
export function startLoad(entry: Entry, reader: Reader, reason: LoadReason, root?: Load): void {
  const { cache } = entry
  // One more page replaces nothing that an edit is about.
  if (isHeld(entry) && reason !== 'page') {
    // The last optimistic edit to end finds the entry invalid, and reloads it.
    halt(entry)
    entry.invalid = true
    // A poll that is held back must not be due again at once.
    entry.settledAt = Date.now()
    return publish(entry, { type: 'invalidate', entry })
  }

  const load = new Load(reason, ++cache.clock, root)
  const isFromFn = !!reader.query.fn
  const isCutOff = (error: Error): boolean =>
    isTransient(error, isFromFn) && guard(cache, () => cache.config.onlineSource.get()) === false

  const delayAfter = (error: Error, attempt: number): number | undefined => {
    if (load.inherited?.includes(error) || isCutOff(error)) return undefined
    const policy = {
      retry: setting(cache, reader, 'retry'),
      retryDelay: setting(cache, reader, 'retryDelay'),
    }
    const delay = guard(cache, () => delayBeforeRetry(policy, error, attempt, isFromFn))
    if (delay !== undefined) emit(cache, { type: 'retry', entry, error, attempt, delay })
    return delay
  }

  // old load ──────────── reply
  //      newer load, set or clear        Only the entry's current load may change it.
  const onData = (data: unknown): void => {
    if (entry.load === load) succeed(entry, data ?? null)
  }
  const onFailure = (error: Error): void => {
    if (entry.load !== load) return
    const isInherited = load.inherited?.includes(error)
    if (isInherited && error.name === 'AbortError') return cancel(entry)
    if (isCutOff(error)) pause(entry, error)
    else {
      fail(entry, error)
      if (!isInherited) report(cache, error, { kind: 'read', entry })
    }
    // Releases whatever else the query was still loading.
    load.abort()
  }

  begin(entry, load)
  withRetry(() => cache.attempt(entry, reader, load), load, delayAfter).then(onData, onFailure)
}
