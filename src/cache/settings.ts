import { hasEnv } from '../shared/dev'

/**
 * How data is loaded and kept. Set these on the client, on a query or on a hook; the later wins.
 * Durations are in milliseconds and may be `Infinity`.
 */
export interface LoadOptions<T = unknown> {
  /** How long data counts as fresh, and is served with no request. Default 2,000. */
  staleTime?: number | undefined
  /** How long an entry stays after its last subscriber has left. Default 5 minutes. */
  gcTime?: number | undefined
  /** How often to try again, or a function that decides. `attempt` counts from 1. Default 2. */
  retry?: number | ((error: Error, attempt: number) => boolean) | undefined
  /** The wait before a retry. Default: doubling from 500, with jitter, to at most 30 seconds. */
  retryDelay?: number | ((error: Error, attempt: number) => number) | undefined
  /** The limit for one attempt, body included. Default: 30 seconds for a request that reads. */
  timeout?: number | undefined
  /** Reload stale data in use when the page regains focus. Default `true`. */
  refetchOnFocus?: boolean | undefined
  /** Reload stale data in use when the network returns. Default `true`. */
  refetchOnReconnect?: boolean | undefined
  /** Reload stale data when a hook mounts; with `'always'`, fresh data too. Default `true`. */
  refetchOnMount?: boolean | 'always' | undefined
  /** Go on polling while the page is hidden. Default `false`. */
  pollWhenHidden?: boolean | undefined
  /** With `false`, a hook shows what is cached, and loads only for its `refetch()`. */
  enabled?: boolean | undefined
  /** Reload this long after each load, while a hook reads the entry. `false` or 0 stops it. */
  refetchInterval?: number | false | Interval<T> | undefined
}

// Declared as a method so that a query of any data type still fits where `Query<unknown>` is asked.
type Interval<T> = { interval(data: T | undefined): number | false }['interval']

/** The options of the functions that make mounted hooks load again. */
export interface ReloadOptions {
  /** With `false`, mounted hooks do not load again by themselves. Default `true`. */
  reload?: boolean | undefined
}

/** The defaults that hold for every kind of query. */
export const DEFAULTS = {
  staleTime: 2000,
  gcTime: 300_000,
  retry: 2,
  refetchOnFocus: true,
  refetchOnReconnect: true,
  maxEntries: 10_000,
}

/** Returns a duration or a limit, or throws an error that names it. */
export function checkAmount(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0) return value
  const found = typeof value === 'number' ? value : typeof value
  throw new TypeError(`${name} must be a number, 0 or more (got ${found})`)
}

/** In development, throws for the first malformed duration or limit among `options`. */
export function checkOptions(options: object | undefined): void {
  if (hasEnv && process.env.NODE_ENV !== 'production') {
    const AMOUNT = /^((stale|gc)Time|timeout|debounce|max(Entries|ResponseBytes|Pages))$/
    const AMOUNT_OR_FUNCTION = /^(retry|retryDelay|refetchInterval)$/
    for (const name in options) {
      const value: unknown = options[name as never]
      if (value === undefined || name === 'key' || name === 'fn') continue
      const isExempt =
        typeof value === 'function' || (value === false && name === 'refetchInterval')
      if (AMOUNT.test(name) || (!isExempt && AMOUNT_OR_FUNCTION.test(name)))
        checkAmount(name, value)
    }
  }
}
