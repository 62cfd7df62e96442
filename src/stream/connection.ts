import { abortable, abortError, deadline } from '../cache'
import { validate, withTimeout } from '../client'
import { isReactNative, TimeoutError, type HttpConfig } from '../http'
import type { Cursor, Link, Source } from './source'
import type { MessageInfo } from './types'

/** Whom a connection tells. Nothing is told after it has been aborted. */
export interface Receiver {
  onOpen(socket: WebSocket | undefined): void
  onMessage(message: unknown, info: MessageInfo): void
}

/** Runs one connection until it ends, fails, falls silent for too long, or `signal` aborts. */
export function connect(
  config: HttpConfig,
  source: Source,
  cursor: Cursor,
  signal: AbortSignal,
  receiver: Receiver,
): ReturnType<Source['connect']> {
  const { timeout = Infinity, schema } = source.options
  return withTimeout(uncached(config), 'stream', timeout, signal, (attempt) => {
    const exchange = attempt as Link['exchange']
    return abortable<'done' | 'reopen'>(exchange.signal, (resolve, reject) => {
      const silence = watchSilence(timeout, () => {
        const what = exchange.label ?? 'The stream'
        reject(new TimeoutError(`${what} was silent for ${timeout} ms${source.silenceHint ?? ''}`))
      })
      let index = 0
      const link: Link = {
        exchange,
        cursor,
        heard: silence.reset,
        opened(socket) {
          if (exchange.signal.aborted) return
          // From here on the timeout limits silence, not the whole reply.
          void exchange.holdTimeout(new Promise(() => {}))
          silence.start()
          receiver.onOpen(socket)
        },
        async deliver(raw, event = 'message', id) {
          const message = schema ? await validate(schema, raw) : raw
          if (exchange.signal.aborted) throw abortError()
          cursor.id = id
          receiver.onMessage(message, { event, id: id ?? '', index: index++ })
        },
      }
      source.connect(link).then(resolve, reject)
      return silence.stop
    })
  })
}

/** The options that pass the browser's cache by, as `EventSource` does. */
function uncached(config: HttpConfig): HttpConfig {
  // React Native would add a parameter to the URL instead.
  return { ...config, cache: isReactNative() ? undefined : 'no-store' }
}

/** Calls `onSilence` after `limit` ms with no `reset`. A reset sets no timer, as there are many. */
function watchSilence(
  limit: number,
  onSilence: () => void,
): Record<'start' | 'reset' | 'stop', () => void> {
  let heardAt = 0
  let stopTimer: (() => void) | undefined
  const reset = (): void => void (heardAt = performance.now())
  const check = (): void => {
    stopTimer?.()
    const left = heardAt + limit - performance.now()
    if (left > 0) stopTimer = deadline(left, check)
    else onSilence()
  }
  return {
    start() {
      reset()
      check()
    },
    reset,
    stop: () => stopTimer?.(),
  }
}
