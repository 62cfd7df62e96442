import {
  abortError,
  checkAmount,
  defaultRetryDelay,
  guard,
  isNetworkFailure,
  retryAfter,
  statusOf,
  toError,
  type Cache,
} from '../../cache'
import { configFor, request, withTimeout } from '../../client'
import { encodeBody, headersOf, isUnanswered } from '../../http'
import { isRenderSignal } from '../../shared/framework-signals'
import { isPlainObject, kindOf } from '../../shared/values'
import { mayBeApplied, requestOf, type Delay, type Mutation } from '../../writes'
import type { Outcome } from './messages'
import { variablesOf, type WriteRecord } from './record'

const HEADER = 'idempotency-key'

/** Whether a failure says that sending the same write again cannot help. */
function isFinal(error: Error): boolean {
  // A signal of Next.js's has no status, and would be sent again for ever.
  if (isRenderSignal(error)) return true
  if (isUnanswered(error)) return false
  const status = statusOf(error)
  // A server answers 409 while it still works on an earlier attempt with the same key.
  if (status === 409) return !retryAfter(error)
  const isRefusal = status >= 400 && status < 500 && ![401, 408, 429].includes(status)
  // These two follow a 2xx, so the write was applied.
  return isRefusal || /^(Parse|Validation)Error$/.test(error.name)
}

/** Whether a failure is of a kind that passes, so that the write is tried for as long as it takes. */
export function mayPass(error: Error): boolean {
  return (
    isNetworkFailure(error) ||
    [401, 408, 409, 429, 502, 503, 504].includes(statusOf(error)) ||
    ['AbortError', 'CircuitOpenError'].includes(error.name)
  )
}

/**
 * Sends a write once. Resolves with how it ended, or rejects if it is to be kept and sent again.
 * `defaultTimeout` applies if neither the definition nor the client has a `timeout`.
 */
export async function attemptWrite(
  cache: Cache,
  definition: Mutation<unknown>,
  record: WriteRecord,
  signal: AbortSignal,
  isOwnerPresent: () => boolean,
  defaultTimeout: number,
): Promise<Outcome> {
  const variables = variablesOf(record)
  const own = configFor(cache, cache.session)
  // check ── await headers(), or middleware renews the session ── another user signs in ── fetch
  const beforeSend = (): void => {
    own.beforeSend!()
    if (!isOwnerPresent()) throw abortError()
  }
  const config = { ...own, silence: defaultTimeout, beforeSend, boundary: record.key }

  let outgoing
  try {
    outgoing = requestOf(definition, variables)
    // A body that is refused would be so at every attempt.
    const body = outgoing?.body
    if (isPlainObject(body) || Array.isArray(body) || /^(Map|Set)$/.test(kindOf(body))) {
      encodeBody(body as object, { config, label: `The write "${record.name}"` })
    }
  } catch (thrown) {
    return { error: toError(thrown) }
  }
  try {
    if (outgoing) {
      const headers = headersOf(outgoing.headers)
      if (!headers.some(([name, value]) => name === HEADER && value !== null))
        headers.push([HEADER, record.key])
      const result = await request(config, { ...outgoing, headers, signal, retry: 0 }, 'write')
      return { success: { result } }
    }
    const timeout = definition.timeout ?? config.timeout
    beforeSend()
    const result = await withTimeout(config, 'write', timeout, signal, (exchange) => {
      const context = { signal: exchange.signal!, idempotencyKey: record.key }
      return definition.fn!(variables, context)
    })
    return { success: { result } }
  } catch (thrown) {
    const error = toError(thrown)
    if (isFinal(error)) return { error }
    throw error
  }
}

/** What a failed attempt leaves a write as. Only the server's own answer says that it is unapplied. */
export function delayLeftBy(error: Error): Delay {
  const status = statusOf(error)
  return status && status !== 409 && !mayBeApplied(error) ? 'unapplied' : 'unsure'
}

/** How long to wait after failed attempt number `attempt`. */
export function delayAfter(
  cache: Cache,
  { retryDelay }: Mutation<unknown>,
  error: Error,
  attempt: number,
): number {
  const own = guard(cache, () =>
    typeof retryDelay === 'function'
      ? checkAmount('retryDelay', retryDelay(error, attempt))
      : retryDelay,
  )
  return Math.max(retryAfter(error), own ?? defaultRetryDelay(attempt))
}
