import { admit } from './admit'
import { abortError } from './errors'
import type { ErrorContext } from './events'
import { Load, type LoadReason } from './load'
import type { Entry, Subscriber } from './model'
import { guard, publish, report } from './notify'
import { restore, runAttempt } from './plugins'
import { isHeld, setting } from './policy'
import { delayBeforeRetry, isNetworkFailure, withRetry } from './retry'
import { noteFrameworkSignal } from './session'
import { begin, cancel, deferRefetch, fail, pause, retry } from './transitions'

/** What sets a load apart from the usual. */
interface LoadSetup {
  /** The load that this one belongs with. */
  root?: Load
  /** Leaves the entry paused unless the server answers. */
  isProbe?: boolean
}

/** Loads an entry with `subscriber`'s query and options, in place of any load under way. */
export function startLoad(
  entry: Entry,
  subscriber: Subscriber,
  reason: LoadReason,
  { root, isProbe }: LoadSetup = {},
): void {
  const { cache } = entry
  const { session } = cache
  if (session.isLocked) return publish(entry, undefined, abortError())
  const isPage = reason === 'page'
  // One more page replaces nothing that an optimistic update is about.
  if (isHeld(entry) && !isPage) return deferRefetch(entry)

  // What loads for a follow-up is one too, or invalidations would keep restarting it.
  const isFollowUp = entry.queued?.isFollowUp || (root && (isPage || root.isFollowUp))
  const load = new Load(reason, ++cache.clock, root, isFollowUp)
  let isCutOff = false

  const delayAfter = (error: Error, attempt: number): number | undefined => {
    const isInherited = load.inherited?.includes(error)
    const isOffline =
      isNetworkFailure(error) && guard(cache, () => cache.config.onlineSource.get()) === false
    if (isInherited && !isOffline) return undefined
    const policy = {
      retry: setting(cache, subscriber, 'retry'),
      retryDelay: setting(cache, subscriber, 'retryDelay'),
    }
    const delay = guard(cache, () =>
      delayBeforeRetry(policy, error, attempt, !!subscriber.query.fn),
    )
    isCutOff = isOffline && delay !== undefined
    if (isCutOff || delay === undefined) return undefined
    retry(entry, { type: 'retry', entry, error, attempt, delay })
    return delay
  }

  // old load ──────────── reply
  //      newer load, set or clear        Only the entry's current load may change it.
  const onData = (data: unknown): void => {
    if (entry.load !== load) return
    // A looping `clear()` lets a load run on for its error. Its data would be the last session's.
    if (session !== cache.session) return startLoad(entry, subscriber, 'reset')
    admit(entry, data ?? null, { kind: 'reply', source: 'load', session })
  }
  const onFailure = async (error: Error): Promise<void> => {
    noteFrameworkSignal(session, error)
    // Whoever waits for a first load must find the stored data, however soon the network fails.
    if (load.restoring && entry.load === load) await restore(cache, entry.id, error)
    if (entry.load !== load) return
    const isInherited = load.inherited?.includes(error)
    if (isInherited && error.name === 'AbortError') return cancel(entry)
    const context = { kind: 'read', entry, meta: subscriber.query.meta } as ErrorContext
    if (isCutOff) pause(entry, error)
    else fail(entry, error, () => isInherited || report(cache, error, context))
    // Releases whatever else the query was still loading.
    load.abort()
  }

  if (entry.base === undefined) load.restoring = restore(cache, entry.id)
  begin(entry, load, isProbe)
  withRetry(() => runAttempt(entry, subscriber, load), load, delayAfter).then(onData, onFailure)
}
