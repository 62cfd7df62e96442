import { loadSource } from '../cache/awaiting'
import type { Entry, Load, Reader } from '../cache/model'
import { setting } from '../cache/policy'
import { exchangeOnce, type HttpOptions } from '../http'
import { READ_TIMEOUT, validate, withTimeout } from './attempt'
import { identify, toObject, type QueryObject } from './identity'
import type { Query, QueryContext } from './query'

/** One attempt at a reader's query, within its timeout and through its schema. */
export function runQuery(entry: Entry, reader: Reader, load: Load): unknown {
  const { cache } = entry
  const { controller } = load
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
  // The attempt follows the load through `onAbort`, so the signal matters only if it is too late.
  const signal = controller.aborted ? controller.signal : undefined
  const data =
    query.fn && timeout === Infinity
      ? call(controller)
      : withTimeout(
          cache.config as HttpOptions,
          'read',
          timeout,
          signal,
          (exchange, abort) => {
            controller.onAbort = abort
            return query.fn ? call(exchange) : exchangeOnce(query, exchange)
          },
          cache.after,
        )
  return query.schema ? validate(query.schema, data) : data
}
