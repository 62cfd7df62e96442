import { seededRandom } from '../random'
import { createStore, type Store } from '../store'
import { matchesPath, type PathPattern } from './paths'
import { problem } from './problem'

/** What the sliders set. */
export interface Conditions {
  /** How long every request takes, in milliseconds. */
  latency: number
  /** The share of requests that get a 503, from 0 to 1. Drawn from a seeded sequence. */
  failureRate: number
}

/** What lies between the app and a story's handlers. */
export interface Network {
  conditions: Store<Conditions>
  /** For a handler that is slower than the rest: waits this many times the latency. */
  wait(latencies: number): Promise<void>
  /** Fails the next requests to a path with a 503. */
  failNext(pattern: PathPattern, times?: number): void
  /** Keeps requests unanswered until `release`, so that a play function never races a timer. */
  hold(...patterns: PathPattern[]): void
  /** Ends the holds that were made with these patterns. */
  release(...patterns: PathPattern[]): void
  releaseAll(): void
  /** Carries one request. Resolves to a failure, or to nothing if the request gets through. */
  carry(path: string): Promise<Response | undefined>
}

interface Hold {
  pattern: PathPattern
  released: Promise<void>
  release(): void
}

/** Makes a network with no holds and no planned failures. */
export function createNetwork(initial: Conditions): Network {
  const conditions = createStore(initial)
  // This seed mixes high and low draws from the start, so the slider shows its effect at once.
  const random = seededRandom(1)
  const failures: PathPattern[] = []
  const holds = new Map<string, Hold>()

  function wait(latencies: number): Promise<void> {
    return new Promise((resolve) => setTimeout(resolve, conditions.get().latency * latencies))
  }

  function shouldFail(path: string): boolean {
    const planned = failures.findIndex((pattern) => matchesPath(pattern, path))
    if (planned === -1) return random() < conditions.get().failureRate
    failures.splice(planned, 1)
    return true
  }

  function hold(pattern: PathPattern): void {
    if (holds.has(String(pattern))) return
    let release!: () => void
    const released = new Promise<void>((resolve) => (release = resolve))
    holds.set(String(pattern), { pattern, released, release })
  }

  function release(pattern: PathPattern): void {
    const held = holds.get(String(pattern))
    if (!held) throw new Error(`Nothing holds ${pattern}. Release the pattern that you held.`)
    holds.delete(String(pattern))
    held.release()
  }

  return {
    conditions,
    wait,
    failNext: (pattern, times = 1) => failures.push(...Array<PathPattern>(times).fill(pattern)),
    hold: (...patterns) => patterns.forEach(hold),
    release: (...patterns) => patterns.forEach(release),
    releaseAll: () => holds.forEach(({ pattern }) => release(pattern)),
    async carry(path) {
      const fails = shouldFail(path)
      await wait(1)
      for (const { pattern, released } of holds.values()) {
        if (matchesPath(pattern, path)) await released
      }
      return fails ? problem(503, 'The server is busy.') : undefined
    },
  }
}
