import { abortError } from '../../cache/errors'
import type { Cache } from '../../cache/model'
import { guard } from '../../cache/notify'
import { delayBeforeRetry, withRetry } from '../../cache/retry'
import type { Exchange, Middleware } from '../../http'
import { request, withTimeout } from '../attempt'
import type { ClientOptions } from '../client'
import { toObject } from '../identity'
import type { RequestQuery } from '../query'
import type { Mutation } from './definition'
import { writesOf, type Write } from './state'

/** The request that a definition makes of its variables. */
export function requestOf(
  definition: Mutation<unknown>,
  variables: unknown,
): RequestQuery | undefined {
  if (!definition.request) return undefined
  const { retry, retryDelay, timeout } = definition
  const own = toObject(definition.request(variables)) as RequestQuery
  return { retry, retryDelay, timeout, ...own, method: own?.method ?? 'POST' }
}

/** Runs `task` when the earlier writes of its queue have ended, however they ended. */
export function inTurn<T>(
  cache: Cache,
  queue: string | undefined,
  task: () => Promise<T>,
): Promise<T> {
  if (queue === undefined) return task()
  const { queues } = writesOf(cache)
  const result = queues.get(queue)?.then(task) ?? task()
  const leave = (): void => void (queues.get(queue) === end && queues.delete(queue))
  const end = result.then(leave, leave)
  queues.set(queue, end)
  return result
}

/** Sends a write, and retries it if it asks for that. */
export function deliver(
  cache: Cache,
  definition: Mutation<unknown>,
  write: Write,
  outgoing: RequestQuery | undefined,
): Promise<unknown> {
  const own: ClientOptions = cache.config
  // Middleware may hold or replay the request until the next user has signed in. A token refresh
  // that it starts has a config of its own, and passes.
  const unlessClosed: Middleware = (request, next, context) =>
    write.isClosed && (context as Exchange).config === config
      ? Promise.reject(abortError())
      : next(request)
  const config: ClientOptions = own.middleware?.length
    ? { ...own, middleware: [...own.middleware, unlessClosed] }
    : own
  const timeout = definition.timeout ?? config.timeout ?? Infinity
  return withRetry(
    () => {
      // After a sign-out it would go with the next user's credentials.
      if (write.isClosed) throw abortError()
      write.sentAt = ++cache.clock
      return outgoing
        ? request(config, { ...outgoing, retry: 0 }, 'write')
        : withTimeout(config, 'write', timeout, undefined, ({ signal }) =>
            definition.fn!(write.variables, { signal: signal! }),
          )
    },
    {},
    (error, attempt) =>
      write.isClosed
        ? undefined
        : guard(cache, () => delayBeforeRetry(outgoing ?? definition, error, attempt, !outgoing)),
  )
}
