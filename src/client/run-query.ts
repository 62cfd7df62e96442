import { loadSource } from '../cache/awaiting'
import { abortError } from '../cache/errors'
import type { Entry, Load, Reader } from '../cache/model'
import { setting } from '../cache/policy'
import { exchangeOnce, type HttpOptions } from '../http'
import { READ_TIMEOUT, validate, withTimeout } from './attempt'
import { identify, toObject, type QueryObject } from './identity'
import type { Query, QueryContext } from './query'

/** One attempt at a reader's query, within its timeout and through its schema. */
export function runQuery(entry: Entry, reader: Reader, load: Load): unknown {
  const { cache } = entry
  // A listener may have cancelled the load on hearing that it began.
  if (load.aborted) throw abortError()
  const query = reader.query as QueryObject
  const timeout = setting(cache, reader, 'timeout') ?? (query.fn ? Infinity : READ_TIMEOUT)

  const call = (control: { signal?: AbortSignal }): unknown =>
    query.fn!({
      get signal() {
        return control.signal!
      },
      load: ((source: Query) =>
        loadSource(entry, load, identify(source, true), toObject(source))) as QueryContext['load'],
    })
  const data =
    query.fn && timeout === Infinity
      ? call(load)
      : withTimeout(cache.config as HttpOptions, 'read', timeout, undefined, (exchange, abort) => {
          load.onAbort = abort
          return query.fn ? call(exchange) : exchangeOnce(query, exchange)
        })
  return query.schema ? validate(query.schema, data) : data
}
