// The loop of unstable.ts, under Suspense. React keeps no state for a tree that suspends, so the
// rounds are counted for a whole cache. That proves little: a tree that the user has left does not
// come back for its data either. So after a few, renders are suspended and woken with no request,
// which shows whether they ask for the same query twice.

import type { Cache } from '../cache/model'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { after } from '../shared/timer'
import { unstableError, type Asked } from './unstable'

/** The waits in a row after which a render has asked for a new query, and none for the old one. */
interface Rounds {
  count: number
  /** The ids whose wait has just ended. */
  readonly woken: Set<string>
  /** What the last round asked for first. */
  first?: Asked
  /** The renders that wait with no request, by id. */
  readonly trials: Map<string, (() => void)[]>
  stopTimer?: () => void
  error?: Error | undefined
}

const roundsOf = /* @__PURE__ */ lazyWeakMap<Cache, Rounds>(() => ({
  count: 0,
  woken: new Set(),
  trials: new Map(),
}))

/** The wait for an entry has ended, so React is about to render again. */
export function noteWake(cache: Cache, id: string): void {
  roundsOf(cache).woken.add(id)
}

/** For a render that may suspend. If its query seems to change each time, suspends or throws. */
export function checkRounds(cache: Cache, asked: Asked): void {
  const LOADS = 5
  const TRIALS = 3
  /** A trial ends only when no query has changed for this long, so that typing plays no part. */
  const QUIET = 200
  const rounds = roundsOf(cache)
  const { woken, trials, first } = rounds
  if (woken.delete(asked.id)) {
    rounds.count = 0
    return woken.clear()
  }
  if (cache.entries.has(asked.id)) return
  if (woken.size) {
    woken.clear()
    rounds.first = asked
    if (++rounds.count >= LOADS + TRIALS) {
      rounds.error = unstableError(first!, asked)
      rounds.count = LOADS
      // React repeats a render that throws, at once.
      void Promise.resolve().then(() => (rounds.error = undefined))
    }
  }
  if (rounds.error) throw rounds.error
  if (rounds.count < LOADS) return

  if (!trials.has(asked.id)) {
    trials.set(asked.id, [])
    rounds.stopTimer?.()
    rounds.stopTimer = after(QUIET, () => {
      trials.forEach((wakes, id) => {
        woken.add(id)
        for (const wake of wakes) wake()
      })
      trials.clear()
    })
  }
  throw new Promise<void>((wake) => trials.get(asked.id)!.push(wake))
}
