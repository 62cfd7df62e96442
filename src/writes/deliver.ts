import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Cache } from '../cache/model'
import { guard } from '../cache/notify'
import { delayBeforeRetry, withRetry } from '../cache/retry'
import { checkSession, isOpen, type Session } from '../cache/session'
import type { Transport } from '../http'
import { request, withTimeout } from '../client/attempt'
import { toObject } from '../client/identity'
import type { RequestQuery } from '../client/query'
import { configFor } from '../client/sending'
import type { Mutation } from './definition'
import type { Write } from './state'

/** For each queue of a session, the end of its last write. */
const queuesOf = /* @__PURE__ */ lazyWeakMap<Session, Map<string, Promise<unknown>>>(
  () => new Map(),
)

/** The request of a write, with what only a transfer sets. */
export interface WriteRequest extends RequestQuery {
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

/** Runs `task` when the earlier writes of its queue have ended. `ended` is this write's own end. */
export function inTurn<T>(
  { session, queue }: Write,
  ended: Promise<void>,
  task: () => Promise<T>,
): Promise<T> {
  if (queue === undefined) return task()
  const queues = queuesOf(session)
  const earlier = queues.get(queue)
  // A write that is cancelled in the queue ends before those ahead of it.
  const end: Promise<unknown> = Promise.all([earlier, ended]).then(
    () => queues.get(queue) === end && queues.delete(queue),
  )
  queues.set(queue, end)
  return earlier?.then(task) ?? task()
}

/** Sends a write, and retries it if it asks for that. */
export function deliver(
  cache: Cache,
  definition: Mutation<unknown>,
  write: Write,
  outgoing: WriteRequest | undefined,
): Promise<unknown> {
  const { session, signal, variables } = write
  const config = configFor(cache, session)
  const timeout = definition.timeout ?? config.timeout ?? Infinity
  return withRetry(
    () => {
      // An `fn` has its own way to the network.
      checkSession(session)
      write.sentTick = ++cache.clock
      return outgoing
        ? request(config, { ...outgoing, retry: 0 }, outgoing.isRead ? 'read' : 'write', signal)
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
