import type { StandardSchemaV1 } from '@standard-schema/spec'
import { abortError } from '../cache/errors'
import { delayBeforeRetry, withRetry } from '../cache/retry'
import { noteFrameworkSignal, type Session } from '../cache/session'
import { abortable, deadline, withEither } from '../cache/timers'
import {
  exchangeOnce,
  methodOf,
  TimeoutError,
  ValidationError,
  type Exchange,
  type HttpConfig,
  type Reply,
} from '../http'
import { checkQuery, toObject, type QueryObject } from './identity'
import type { Abortable, RequestQuery } from './query'

/** The default `timeout` of a request that reads. */
export const READ_TIMEOUT = 30_000

/**
 * Runs one attempt with a signal of its own, which aborts with `signal`, `abort` or `timeout`.
 * The promise rejects then, even if `run` ignores its signal. With no `timeout` it has that of a
 * read, or `config.silence`. Either starts again whenever a transfer makes progress.
 */
export function withTimeout<T>(
  config: HttpConfig & { after?: typeof deadline; session?: Session; silence?: number },
  kind: Exchange['kind'],
  timeout: number | undefined,
  signal: AbortSignal | undefined,
  run: (exchange: Exchange, abort: () => void) => T | PromiseLike<T>,
): Promise<T> {
  return abortable(signal, (resolve, reject) => {
    const { session } = config
    const limit = timeout ?? config.silence ?? READ_TIMEOUT
    const controller = new AbortController()
    let stopTimer: () => void
    let holds = 0
    let hasSucceeded = false
    const startTimer = (): void => {
      stopTimer = (config.after ?? deadline)(limit, () => {
        const what = exchange.label ?? 'The query'
        reject((exchange.failure ??= new TimeoutError(`${what} timed out after ${limit} ms`)))
      })
    }
    const exchange: Exchange = {
      config,
      kind,
      signal: controller.signal,
      holdTimeout(waiting) {
        holds++
        stopTimer()
        return waiting.finally(() => --holds || startTimer())
      },
    }

    if (timeout === undefined) {
      exchange.onProgress = () => {
        stopTimer()
        if (!holds) startTimer()
      }
    }

    startTimer()
    new Promise<T>((adopt) => adopt(run(exchange, () => reject(abortError())))).then(
      (value) => {
        hasSucceeded = true
        resolve(value)
      },
      (thrown: unknown) => {
        noteFrameworkSignal(session, thrown)
        reject(thrown)
      },
    )
    return () => {
      // A hold that ends from now on must not start the timer again.
      holds = Infinity
      stopTimer()
      if (!hasSucceeded) controller.abort()
    }
  })
}

/** A schema's output for `data`, or a `ValidationError`. */
export async function validate(schema: StandardSchemaV1, data: unknown): Promise<unknown> {
  const result = await schema['~standard'].validate(await data)
  if (!result.issues) return result.value
  const [issue] = result.issues
  const path = issue?.path?.map((step) => String((step as { key?: unknown }).key ?? step)).join('.')
  const place = path ? ` at ${path}` : ''
  throw new ValidationError(`Invalid data${place}: ${issue?.message}`, result.issues)
}

/** A query's data, through its schema if it has one. With `withHeaders`, that checks the body. */
export function throughSchema(query: QueryObject, data: unknown): unknown {
  const { schema, withHeaders } = query as RequestQuery
  if (!schema) return data
  if (!withHeaders) return validate(schema, data)
  return Promise.resolve(data as Reply).then(async (reply) => ({
    ...reply,
    body: await validate(schema, reply.body),
  }))
}

/** A request with a signal, as `client.request` takes it. */
export type DirectRequest<T = unknown> = RequestQuery<T> & Abortable

/** Makes one uncached request. It is retried only by its own `retry`. `outer` aborts it too. */
export async function request(
  config: HttpConfig & { timeout?: number; silence?: number },
  input: string | URL | DirectRequest,
  kind?: Exchange['kind'],
  outer?: AbortSignal,
): Promise<unknown> {
  const direct = toObject(input) as DirectRequest
  checkQuery(direct)
  if (!direct.url) throw new TypeError('A request needs a url')
  kind ??= /^(GET|HEAD)$/.test(methodOf(direct)) ? 'read' : 'write'
  const timeout =
    direct.timeout ?? config.timeout ?? (kind === 'read' || config.silence ? undefined : Infinity)
  const data = withEither(direct.signal, outer, (signal) =>
    withRetry(
      () =>
        withTimeout(config, kind, timeout, signal, (exchange) => exchangeOnce(direct, exchange)),
      { signal },
      (error, attempt) => delayBeforeRetry(direct, error, attempt, false),
    ),
  )
  return throughSchema(direct, data)
}
