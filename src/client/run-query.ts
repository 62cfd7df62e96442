import { loadSource } from '../cache/awaiting'
import { abortError } from '../cache/errors'
import type { Entry, Load, Reader } from '../cache/model'
import { setting } from '../cache/policy'
import { exchangeOnce, isBrowser, type HttpConfig } from '../http'
import { request, throughSchema, withTimeout } from './attempt'
import { identify, toObject, type QueryObject } from './identity'
import type { Query, QueryContext } from './query'

/** How a load must treat the browser's HTTP cache, if not as usual. */
function cacheModeOf(entry: Entry, { root }: Load): RequestCache | undefined {
  // What it holds may be the last user's, and a 304 would confirm that.
  if (!entry.cache.session.isFirst) return 'reload'
  if (entry.invalid || /^(refetch|poll|reset)$/.test(root.reason)) return 'no-cache'
}

/** One attempt at a reader's query, within its timeout and through its schema. */
export function runQuery(entry: Entry, reader: Reader, load: Load): unknown {
  const { cache } = entry
  // A listener may have cancelled the load on hearing that it began.
  if (load.aborted) throw abortError()
  const query = reader.query as QueryObject
  const timeout = setting(cache, reader, 'timeout') ?? (query.fn && Infinity)
  const mode = cacheModeOf(entry, load)
  const own = cache.config as HttpConfig
  const config = mode && isBrowser() ? { cache: mode, ...own } : own

  const call = (control: { signal?: AbortSignal }): unknown =>
    query.fn!({
      get signal() {
        return control.signal!
      },
      load: ((source: Query) =>
        loadSource(entry, load, identify(source, true), toObject(source))) as QueryContext['load'],
      request: ((input: string) =>
        request(config, input, 'read', control.signal)) as QueryContext['request'],
    })
  const data =
    query.fn && timeout === Infinity
      ? call(load)
      : withTimeout(config, 'read', timeout, undefined, (exchange, abort) => {
          load.onAbort = abort
          return query.fn ? call(exchange) : exchangeOnce(query, exchange)
        })
  return throughSchema(query, data)
}
