import {
  abortError,
  checkAmount,
  defaultRetryDelay,
  guard,
  request,
  requestOf,
  retryAfter,
  statusOf,
  toError,
  withTimeout,
  type Cache,
  type ClientOptions,
  type Mutation,
} from '../../client'
import { pairsOf } from '../../http'
import type { Outcome } from './messages'
import { variablesOf, type WriteRecord } from './record'

const HEADER = 'idempotency-key'

/** Whether a failure says that sending the same write again cannot help. */
function isFinal(error: Error): boolean {
  const status = statusOf(error)
  // A server answers 409 while it still works on an earlier attempt with the same key.
  if (status === 409) return !retryAfter(error)
  const isRefusal = status >= 400 && status < 500 && ![401, 408, 429].includes(status)
  // These two follow a 2xx, so the write was applied.
  return isRefusal || /^(Parse|Validation)Error$/.test(error.name)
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
  const own: ClientOptions = cache.config
  let isRedirected = false
  const config: ClientOptions = {
    ...own,
    timeout: own.timeout ?? defaultTimeout,
    // check ── await headers(), or middleware renews the session ── another user signs in ── fetch
    async fetch(input, init) {
      if (!isOwnerPresent()) throw abortError()
      const response = await (own.fetch ?? fetch)(input, init)
      // How a server that uses cookies says 401: the write has not been applied.
      if (response?.redirected && /^text\/html/i.test(response.headers.get('content-type') ?? '')) {
        void response.body?.cancel().catch(() => {})
        isRedirected = true
        throw abortError()
      }
      return response
    },
  }

  let outgoing
  try {
    outgoing = requestOf(definition, variables)
  } catch (thrown) {
    return { error: toError(thrown) }
  }
  try {
    if (outgoing) {
      const headers = pairsOf(outgoing.headers) as [string, string][]
      if (!headers.some(([name]) => name.toLowerCase() === HEADER))
        headers.push([HEADER, record.key])
      const result = await request(config, { ...outgoing, headers, signal, retry: 0 }, 'write')
      return { success: { result } }
    }
    const timeout = definition.timeout ?? config.timeout!
    const result = await withTimeout(config, 'write', timeout, signal, (exchange) => {
      const context = { signal: exchange.signal!, idempotencyKey: record.key }
      return definition.fn!(variables, context)
    })
    return { success: { result } }
  } catch (thrown) {
    // Whatever `fetch` throws comes back as "no reply", which would mislead here.
    const error = isRedirected
      ? new Error('The write was redirected to a page, perhaps to sign in')
      : toError(thrown)
    if (isFinal(error)) return { error }
    throw error
  }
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
