import { abortError } from '../cache/errors'
import type { Cache } from '../cache/model'
import { guard } from '../cache/notify'
import { delayBeforeRetry, withRetry } from '../cache/retry'
import { checkSession, isOpen } from '../cache/session'
import { carriesFile, methodOf, type Transport } from '../http'
import { READ_TIMEOUT, request, withTimeout } from '../client/attempt'
import { toObject } from '../client/identity'
import type { Abortable, RequestQuery } from '../client/query'
import { configFor } from '../client/sending'
import type { Mutation } from './definition'
import { outlivingPage } from './page-exit'
import { writesOf, type Write } from './state'

/** The request of a write, with what only a transfer sets. */
export interface WriteRequest extends RequestQuery, Abortable {
  transport?: Transport
  /** It is a download: safe to send twice, and by default it makes nothing stale. */
  isRead?: boolean
}

/** A definition that has the last word on its request. The outbox still knows it by `request`. */
export type AdaptedMutation = Mutation<unknown> & {
  adapt?: (request: RequestQuery) => WriteRequest
  /** It shows a write that was made earlier, or in another tab. */
  isReplay?: boolean
}

/** The request that a definition makes of its variables. */
export function requestOf(
  definition: AdaptedMutation,
  variables: unknown,
): WriteRequest | undefined {
  if (!definition.request) return undefined
  const { retry, retryDelay, timeout } = definition
  const own = toObject(definition.request(variables)) as RequestQuery
  return {
    retry,
    retryDelay,
    timeout,
    ...own,
    method: own?.method ?? 'POST',
    ...definition.adapt?.(own),
  }
}

/** Whether a request changes or removes the record that its URL names. A POST may be about anything. */
export function namesRecord(outgoing: WriteRequest): boolean {
  return ['PUT', 'PATCH', 'DELETE'].includes(methodOf(outgoing))
}

/** Sends a write, and retries it if it asks for that. */
export function deliver(
  cache: Cache,
  definition: Mutation<unknown>,
  write: Write,
  outgoing: WriteRequest | undefined,
): Promise<unknown> {
  const { session, signal, variables } = write
  // One that hung would hold up its queue for ever. A POST or an upload may be slow by nature.
  const isQuick = outgoing && namesRecord(outgoing) && !carriesFile(outgoing.body)
  const config = { ...configFor(cache, session), silence: isQuick ? READ_TIMEOUT : undefined }
  const timeout = definition.timeout ?? config.timeout ?? Infinity
  return withRetry(
    async () => {
      for (const { beforeSend } of writesOf(cache).plugins) {
        const wait = beforeSend?.(write)
        if (wait) await wait
      }
      if (write.isClosed) throw abortError(signal)
      // An `fn` has its own way to the network.
      checkSession(session)
      write.sentTick = ++cache.clock
      return outgoing
        ? outlivingPage({ ...outgoing, retry: 0 }, config, (attempt) =>
            request(config, attempt, outgoing.isRead ? 'read' : 'write', signal),
          )
        : withTimeout(config, 'write', timeout, signal, (exchange) =>
            definition.fn!(variables, { signal: exchange.signal! }),
          )
    },
    write,
    (error, attempt) =>
      isOpen(session)
        ? guard(cache, () => delayBeforeRetry(outgoing ?? definition, error, attempt, !outgoing))
        : undefined,
  )
}
