import { loadSource } from '../cache/awaiting'
import { abortError } from '../cache/errors'
import { dropTerms } from '../cache/lifetime'
import { Load, type LoadReason } from '../cache/load'
import type { Entry, Subscriber } from '../cache/model'
import { isOutdated, setting } from '../cache/policy'
import { addTerms, readTerm, termsOf } from '../cache/terms'
import { exchangeOnce, type Exchange, type Reply } from '../http'
import { request, throughSchema, withTimeout } from './attempt'
import { identify, toObject, type QueryObject } from './identity'
import type { Query, QueryContext, RequestQuery } from './query'
import { withCacheMode, type RequestConfig } from './sending'

const ASKED_FOR: LoadReason[] = ['refetch', 'poll', 'reset']
const MOST_TERMS = 1000

/** Whether the server itself must answer: a reload was asked for, or the data has moved on since. */
function mustRevalidate(entry: Entry, { root }: Load): boolean {
  const { base, origin } = entry
  const hasMovedOn = base !== undefined && (base !== origin.loaded || origin.source !== 'load')
  return isOutdated(entry) || hasMovedOn || ASKED_FOR.includes(root.reason)
}

/** Makes the writes that would reach a request's URL reach the entry whose `fn` has made it. */
function noteRead(entry: Entry, input: string): void {
  const [path] = `${toObject(input)?.url}`.split(/[?#]/)
  addTerms(entry, termsOf(path || '/').map(readTerm))
}

/** One attempt at a subscriber's query, within its timeout and through its schema. */
export function runQuery(entry: Entry, subscriber: Subscriber, load: Load): unknown {
  const { cache } = entry
  // A listener may have cancelled the load on hearing that it began.
  if (load.aborted) throw abortError()
  const query = subscriber.query as QueryObject
  const timeout = setting(cache, subscriber, 'timeout') ?? (query.fn && Infinity)
  const isRevalidation = (query as RequestQuery).cache === 'no-store' || mustRevalidate(entry, load)
  // Only when asked for, as an `fn` may make no request of ours.
  const config = (): RequestConfig => withCacheMode(cache.config, isRevalidation)

  // An `fn` that reads ever new paths must not gather terms without end. This load notes its own.
  const isWhole = load.reason !== 'page' && entry.subscribers.has(subscriber)
  if (isWhole && (entry.terms?.size ?? 0) > MOST_TERMS) dropTerms(entry)

  const call = (control: { signal?: AbortSignal }): unknown =>
    query.fn!({
      get signal() {
        return control.signal!
      },
      load: ((source: Query) =>
        loadSource(entry, load, identify(source, true), toObject(source))) as QueryContext['load'],
      request: ((input: string) => {
        // Before it is sent, so that a write meanwhile is not missed.
        if (entry.load === load) noteRead(entry, input)
        return request(config(), input, 'read', control.signal)
      }) as QueryContext['request'],
    })
  const timed = (run: (exchange: Exchange) => unknown): Promise<unknown> =>
    withTimeout(config(), 'read', timeout, undefined, (exchange, abort) => {
      load.onAbort = abort
      return run(exchange)
    })

  if (query.fn) return throughSchema(query, timeout === Infinity ? call(load) : timed(call))
  return loadRequest(entry, load, query, timed)
}

/** Loads a request. If the reply is the one that the entry holds, its body is not looked at again. */
async function loadRequest(
  entry: Entry,
  load: Load,
  query: RequestQuery,
  timed: (run: (exchange: Exchange) => unknown) => Promise<unknown>,
): Promise<unknown> {
  const { schema } = query
  let fingerprint: Load['fingerprint']
  let isKnown = false
  const recall = (text: string): { body: unknown } | undefined => {
    fingerprint = { text, schema }
    const { fingerprint: last, loaded } = entry.origin
    isKnown = last?.text === text && last.schema === schema
    if (isKnown) return query.withHeaders ? (loaded as Reply) : { body: loaded }
  }
  const data = await timed((exchange) => {
    // A list's page is only part of its entry's data.
    if (!entry.key) exchange.recall = recall
    return exchangeOnce(query, exchange)
  })
  load.fingerprint = fingerprint
  return isKnown ? data : throughSchema(query, data)
}
