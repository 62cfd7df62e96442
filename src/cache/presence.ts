import { wallTime } from '../shared/clock'
import type { StatusSource } from './events'
import { setTimer } from './lifetime'
import { startLoad } from './loading'
import type { Cache } from './model'
import { requestReview } from './notify'
import { isEnabled, isPending, needsLoad, setting } from './policy'
import { planRecheck } from './recheck'

/** A source that follows events of `window`, or of its document. Either may be missing. */
function fromEvents(get: () => boolean, types: string[]): StatusSource {
  return {
    get,
    subscribe(listener) {
      const targetOf = (type: string): EventTarget | undefined =>
        type === 'visibilitychange' ? globalThis.document : globalThis.window
      for (const type of types) targetOf(type)?.addEventListener?.(type, listener)
      return () => types.forEach((type) => targetOf(type)?.removeEventListener?.(type, listener))
    },
  }
}

/** Focus and connectivity as a browser reports them. Elsewhere both are always true. */
export function browserSources(): { focusSource: StatusSource; onlineSource: StatusSource } {
  return {
    focusSource: fromEvents(
      () => globalThis.document?.visibilityState !== 'hidden',
      ['visibilitychange', 'focus'],
    ),
    onlineSource: fromEvents(() => globalThis.navigator?.onLine !== false, ['online', 'offline']),
  }
}

/** Runs the timer and follows focus and connectivity, until every caller has called the result. */
export function mount(cache: Cache): () => void {
  if (!cache.mounts++) cache.stopListening = listen(cache)
  setTimer(cache, cache.wakeAt)
  return () => {
    if (!--cache.mounts) cache.stopListening!()
    setTimer(cache, cache.wakeAt)
  }
}

function listen(cache: Cache): () => void {
  const FOCUS_THROTTLE = 5000
  const { focusSource, onlineSource } = cache.config
  let focusedAt = -Infinity
  const stops = [
    focusSource.subscribe(() => {
      // A hidden page may poll at another pace.
      if (!focusSource.get()) return revive(cache, 'focus', false)
      const isThrottled = Math.abs(wallTime() - focusedAt) < FOCUS_THROTTLE
      if (!isThrottled) focusedAt = wallTime()
      revive(cache, 'focus', !isThrottled && 'refetchOnFocus')
    }),
    onlineSource.subscribe(() => {
      if (onlineSource.get()) revive(cache, 'reconnect', 'refetchOnReconnect')
    }),
  ]
  return () => stops.forEach((stop) => stop())
}

/** Resumes polls and paused loads, and reloads the stale entries whose subscribers have `option` on. */
export function revive(
  cache: Cache,
  reason: 'focus' | 'reconnect',
  option: 'refetchOnFocus' | 'refetchOnReconnect' | false,
): void {
  for (const entry of [...cache.entries.values()]) {
    if (entry.polled) requestReview(entry)
    const subscriber = [...entry.subscribers].find(
      (subscriber) =>
        isEnabled(cache, subscriber) &&
        ((entry.pauses && reason === 'reconnect') ||
          (option &&
            setting(cache, subscriber, option) &&
            !isPending(entry) &&
            needsLoad(entry, subscriber))),
    )
    if (subscriber) startLoad(entry, subscriber, reason)
    if (entry.recheck?.isWaiting) planRecheck(entry)
  }
}
