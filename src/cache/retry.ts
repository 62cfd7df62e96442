import { jitter, wallTime } from '../shared/clock'
import { isFrameworkSignal, toError } from './errors'
import { checkAmount, type LoadOptions } from './settings'
import { sleep } from './timers'

/** The fields by which our errors, and those of axios, ky, tRPC and most SDKs, describe a reply. */
interface Failure {
  name?: string
  message?: string
  code?: unknown
  status?: unknown
  statusCode?: unknown
  data?: { httpStatus?: unknown }
  meta?: Failure
  headers?: Partial<Headers>
  response?: Failure
  cause?: Failure
}

/** The status of a refusal that an error itself tells of, or 0. A body's `status` may be anything. */
function ownStatusOf(error: unknown): number {
  const { status, statusCode, data, meta, response = meta?.response } = Object(error) as Failure
  const codes = [status, statusCode, data?.httpStatus, response?.status]
  return Number(
    codes.find((code) => Object(code) !== code && /^[3-9]\d\d$/.test(String(code))) ?? 0,
  )
}

/** The HTTP status that an error or its cause tells of, or 0. Nothing else looks for one. */
export function statusOf(error: Error): number {
  return ownStatusOf(error) || ownStatusOf(error.cause)
}

/**
 * How a lack of a reply reads as `name: message code`. Plain `fetch` throws a TypeError, as a bug
 * does, so only each engine's wording tells them apart. The codes are Node's and axios's.
 */
const NETWORK_FAILURE =
  /^(Network|Timeout)Error|TypeError: (Failed to fetch|(fetch|Load) failed|terminated|(The )?(network ?(error|request|connection)|Internet))|: fetch failed| (ERR_NETWORK|E(CONN|TIMEDOUT|NOTFOUND)\w*)$/i

/**
 * Whether no reply came, so that the server may or may not have seen the request. That is our own
 * NetworkError or TimeoutError, plain `fetch`'s failure, or an SDK's error that wraps one of them.
 */
export function isNetworkFailure(thrown: unknown): boolean {
  // The depth is bounded because causes can form a cycle.
  for (let error = thrown, depth = 0; error && depth < 5; depth++) {
    const { name, message, code, cause } = error as Failure
    if (ownStatusOf(error)) break
    if (NETWORK_FAILURE.test(`${name}: ${message} ${code}`)) return true
    error = cause
  }
  return false
}

/** Whether asking again cannot help, whatever `retry` says. */
function isFinal(error: Error): boolean {
  return /^(Parse|Validation|CircuitOpen)Error$/.test(error.name)
}

/**
 * Whether a failure may be temporary. An `fn` is opaque, so it gets the benefit of the doubt,
 * unless the error is from a request of ours, such as a list's page.
 */
export function isTransient(error: Error, isFromFn: boolean): boolean {
  const status = statusOf(error)
  return (
    /^(Network|Timeout)Error$/.test(error.name) ||
    [408, 429, 500, 502, 503, 504].includes(status) ||
    (isFromFn && error.name !== 'HttpError' && !isFinal(error) && !(status >= 400 && status < 500))
  )
}

/** The longest wait that a server can ask for. Rate limits are by the hour at most. */
export const LONGEST_WAIT = 3_600_000

/** The wait that a reply's `Retry-After` asks for, up to `LONGEST_WAIT`, or 0. */
export function retryAfter(error: Error | undefined): number {
  const { response, headers = response?.headers } = (error ?? {}) as Failure
  const header = (name: string): string => headers?.get?.(name) ?? ''
  const value = header('retry-after')
  // The asctime form names no zone, and would be read as local time. The reply's own Date is the
  // better "now", as this machine's clock may be off.
  const wait = isNaN(+value)
    ? Date.parse(value.replace(/( GMT)?$/, ' GMT')) - (Date.parse(header('date')) || wallTime())
    : +value * 1000
  return wait > 0 ? Math.min(wait, LONGEST_WAIT) : 0
}

/** `first`, doubled `times` times, up to 30 seconds. */
export function backoff(first: number, times: number): number {
  const LONGEST_BACKOFF = 30_000
  return Math.max(first, Math.min(first * 2 ** times, LONGEST_BACKOFF))
}

/** The wait after failed attempt number `attempt`, unless an option says otherwise. */
export function defaultRetryDelay(attempt: number): number {
  return backoff(500, attempt - 1) * (1 - jitter() / 4)
}

/** What a `retry` function says. A promise is refused, since it would count as yes for ever. */
export function askRetry(
  retry: (error: Error, attempt: number) => unknown,
  error: Error,
  attempt: number,
): boolean {
  const answer = retry(error, attempt)
  if (!(answer as PromiseLike<unknown> | undefined)?.then) return !!answer
  throw new TypeError('retry must return a boolean, not a promise', { cause: error })
}

/** The wait before trying again after failed attempt number `attempt`, or `undefined` to give up. */
export function delayBeforeRetry(
  { retry = 0, retryDelay }: Pick<LoadOptions, 'retry' | 'retryDelay'>,
  error: Error,
  attempt: number,
  isFromFn: boolean,
): number | undefined {
  const LONGEST_RETRY_AFTER = 60_000
  const asked = retryAfter(error)
  const shouldRetry =
    asked <= LONGEST_RETRY_AFTER &&
    !isFinal(error) &&
    (typeof retry === 'function'
      ? askRetry(retry, error, attempt)
      : attempt <= retry && isTransient(error, isFromFn))
  if (!shouldRetry) return undefined
  const own = typeof retryDelay === 'function' ? retryDelay(error, attempt) : retryDelay
  const delay = own ?? defaultRetryDelay(attempt)
  return Math.max(asked, checkAmount('retryDelay', delay))
}

/** Runs `attempt` until it succeeds, `signal` aborts, or `delayAfter` gives no further wait. */
export async function withRetry<T>(
  attempt: () => T | Promise<T>,
  control: { signal?: AbortSignal },
  delayAfter: (error: Error, attempt: number) => number | undefined,
): Promise<T> {
  for (let count = 1; ; count++) {
    try {
      return await attempt()
    } catch (thrown) {
      if (control.signal?.aborted || isFrameworkSignal(thrown)) throw thrown
      const error = toError(thrown)
      const delay = delayAfter(error, count)
      if (delay === undefined) throw error
      await sleep(delay, control.signal)
    }
  }
}
