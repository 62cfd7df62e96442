import { useEffect, useMemo, useState } from 'react'
import type { Idle } from '../client'
import { useClient, useSyncExternalStore } from '../react'
import { isRenderSignal } from '../shared/framework-signals'
import { checkFunctions, toSource } from './source'
import type { FnStream, MessageInfo, Stream, StreamResult, UseStreamOptions } from './types'
import { createSuccession, StreamView } from './view'

/**
 * Reads a live stream. Its subscribers share one connection, which comes back when it drops and closes
 * when the last leaves. However fast messages come, the component renders about once a frame.
 * With `null`, `undefined` or `false` it is idle.
 *
 * @example
 * const { data: price, status } = useStream(sse<Price>('/prices'))
 * const { data: text } = useStream(sse<string>({ url: '/reply', body: { prompt } }), {
 *   reduce: (text, piece) => text + piece,
 *   initial: '',
 * })
 */
export function useStream<T = unknown, Initial = undefined, Out = never>(
  stream: Stream<T, Out> | FnStream<T> | Idle,
  options?: Pick<UseStreamOptions<T>, 'onMessage'> & { reduce?: undefined; initial?: Initial },
): StreamResult<T | Initial, Out>
export function useStream<T = unknown, S = T, Out = never>(
  stream: Stream<T, Out> | FnStream<T> | Idle,
  options: Pick<UseStreamOptions<T>, 'onMessage'> & {
    reduce: (data: S, message: T, info: MessageInfo) => S
    initial: S
  },
): StreamResult<S, Out>
export function useStream(
  stream: Stream | FnStream | Idle,
  options?: UseStreamOptions,
): StreamResult {
  const client = useClient()
  const source = toSource(stream)
  checkFunctions(options, 'reduce', 'onMessage')
  const [succession] = useState(createSuccession)
  const view = useMemo(
    () => new StreamView(client, source, options, succession),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- The id stands for an inline source.
    [client, source?.id],
  )
  const result = useSyncExternalStore(
    view.subscribe,
    () => view.read(options),
    () => view.read(options, true),
  )
  useEffect(() => view.commit(source, options))
  if (isRenderSignal(result.error)) throw result.error
  return result
}
