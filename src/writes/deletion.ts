// A page that deletes what it shows is about to leave, and a reload would only find a 404.

import { expected } from '../cache/errors'
import type { CacheEvent } from '../cache/events'
import type { Cache, Entry } from '../cache/model'
import { publish, whenSettled } from '../cache/notify'
import { addPlugin } from '../cache/plugins'
import { isBusy, isOutdated } from '../cache/policy'
import { statusOf } from '../cache/retry'
import { abortable, sleep } from '../cache/timers'
import { abortLoad, queue } from '../cache/transitions'
import { select } from '../client/match'
import { after } from '../shared/timer'
import { pathOf } from './touched'

/** How long a navigation that a callback has begun gets to reach the screen: a few frames. */
const TIME_TO_LEAVE = 50

/** The longest that a reload then waits for React to finish rendering. */
const LONGEST_RENDER = 3000

/** Calls back once the transitions that React is rendering are on screen. */
export type AfterTransitions = (callback: () => void) => void

/** Lets the reloads go. `mayLeave` says that a callback may have begun a navigation. */
export type ResumeReloads = (
  mayLeave: boolean,
  afterTransitions?: AfterTransitions,
) => Promise<void>

/** Whether an entry's reload has yet to begin, and neither a caller nor an empty page waits for it. */
function canWait({ queued, load, data, waiters, subscribers }: Entry): boolean {
  const isAwaited = waiters?.length || [...subscribers].some(({ isAsking }) => isAsking)
  return !!queued && !load && data !== undefined && !isAwaited
}

/**
 * After a DELETE of `url`: puts off the queued reloads of that path, of what is under it and of what
 * was built on those. Returns the function that lets them go. Until they end, a 404 is expected.
 */
export function putOffReloads(cache: Cache, url: string | URL): ResumeReloads {
  const since = cache.clock
  const deleted = new Set(select(cache, pathOf(url)))
  const affected = new Set(deleted)
  for (const entry of affected) entry.dependents?.forEach((_, user) => affected.add(user))
  const waiting = [...affected].filter(canWait)
  for (const entry of waiting) {
    abortLoad(entry)
    publish(entry)
  }

  const onEvent = (event: CacheEvent): void => {
    if (event.type !== 'error' || !deleted.has(event.entry as Entry)) return
    if ([404, 410].includes(statusOf(event.error))) expected.add(event.error)
  }
  const removePlugin = addPlugin(cache, { onEvent })

  return async (mayLeave, afterTransitions) => {
    if (mayLeave && waiting.length) {
      await sleep(TIME_TO_LEAVE)
      // Routers navigate in a transition, which a large page or a slow device draws out.
      if (afterTransitions) {
        await abortable<void>(undefined, (resolve) => {
          afterTransitions(resolve)
          return after(LONGEST_RENDER, resolve)
        })
      }
    }
    for (const entry of waiting) {
      // A callback may have reloaded or removed it already.
      if (!isOutdated(entry) || isBusy(entry) || entry.askedTick > since) continue
      queue(entry)
      publish(entry)
    }
    await Promise.all([...affected].map(whenSettled))
    removePlugin()
  }
}
