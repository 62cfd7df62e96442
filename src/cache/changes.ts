// Data from elsewhere may have been loaded before a change that this client knows of.

import { wallTime } from '../shared/clock'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Cache, Entry } from './model'
import type { Session } from './session'

/** The entries that pass `test` changed on the server no later than `at`. */
export interface Change {
  readonly test: (entry: Entry) => boolean
  readonly at: number
}

const changesOf = /* @__PURE__ */ lazyWeakMap<Session, Change[]>(() => [])

/** Notes that the entries which pass `test` have changed on the server, cached here or not. */
export function noteChange({ session }: Cache, test: Change['test']): void {
  // Past this many, doubting everything costs less than telling which.
  const MOST_CHANGES = 200
  const changes = changesOf(session)
  const at = wallTime()
  if (changes.push({ test, at }) > MOST_CHANGES)
    changes.splice(0, Infinity, { test: () => true, at })
}

/** This session's changes that data loaded at `time` may lack. */
export function changesSince({ session }: Cache, time: number): Change[] {
  return changesOf(session).filter(({ at }) => at >= time)
}
