// autosave is sent ───────────── 401, and the text is lost
//     sign-out is sent ── reply
// So a sign-in or sign-out lets the writes before it arrive under the cookie that they were made for.

import { after, type Cache } from '../cache'
import { addWritePlugin, writesOf, type Write } from '../writes'

/** Signing out must work though a write has stalled. */
const LONGEST_WAIT = 5000

/** Resolves when the writes that were on their way before `write` have ended. Nothing if none was. */
export function earlierWrites(cache: Cache, write: Write): Promise<void> | undefined {
  const isOnline = cache.config.onlineSource.get()
  // Offline, the outbox sends nothing, and loses nothing.
  const isOnItsWay = ({ delay, isKept }: Write): boolean => !delay && (isOnline || !isKept)
  const earlier = new Set(
    writesOf(cache).pending.filter((other) => other.id < write.id && isOnItsWay(other)),
  )
  if (!earlier.size) return undefined
  return new Promise((resolve) => {
    const stops = [
      after(LONGEST_WAIT, end),
      addWritePlugin(cache, {
        beforeSettle(ended) {
          if (earlier.delete(ended) && !earlier.size) end()
        },
      }),
    ]
    function end(): void {
      for (const stop of stops) stop()
      resolve()
    }
  })
}
