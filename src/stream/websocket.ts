import { abortable, hash, kindOf } from '../cache'
import { identify, type QueryObject } from '../client'
import { locate, stringifyExact, type HttpOptions, type HttpRequest } from '../http'
import { SocketClosedError } from './errors'
import { checkSize, checkTextSize, limitOf, parseJson, TRY_TEXT, type SizeLimit } from './payload'
import { ensure, toOptions, toStream, type Frame, type Link, type Source } from './source'
import type { Stream, StreamOptions } from './types'

/** The options of `websocket`. */
export interface WebSocketOptions<T = unknown, Out = unknown>
  extends Pick<HttpRequest, 'url' | 'params'>, SizeLimit, StreamOptions<T, Out> {
  /** How to read text messages. Default `'json'`. A binary message is always an ArrayBuffer. */
  as?: 'json' | 'text'
  /** The subprotocols to offer. */
  protocols?: string | readonly string[]
}

type PingingSocket = WebSocket & { on?(type: 'ping', listener: () => void): void }

const NORMAL_CLOSURE = 1000

/**
 * A WebSocket that receives `T` and sends `Out`. A relative URL goes under the client's `baseUrl`.
 *
 * @example
 * const { data, send } = useStream(websocket<Line, { text: string }>('/chat'))
 */
export function websocket<T = string, Out = unknown>(
  input: WebSocketOptions<T, Out> & { as: 'text' },
): Stream<T, Out>
export function websocket<T = unknown, Out = unknown>(
  input: string | URL | WebSocketOptions<T, Out>,
): Stream<T, Out>
export function websocket(input: string | URL | WebSocketOptions): Stream<unknown, unknown> {
  const options = toOptions(input)
  ensure(!(options as HttpRequest).headers, 'a WebSocket cannot have headers; use params')
  const protocols = [options.protocols ?? []].flat()
  return toStream({
    id: `websocket ${hash(protocols)} ${identify(options as QueryObject)}`,
    options,
    kind: 'read',
    silenceHint: '. Browsers hide ping frames: send heartbeat messages, or set no timeout',
    toFrame,
    connect: (link) => converse(options, openSocket(options, protocols, link), link),
  })
}

function toJson(message: unknown): string {
  return stringifyExact(message, 'WebSocket')!
}

/** Text and bytes go as they are, and the rest as JSON, like a request's body. */
function toFrame(message: unknown, { stringify = toJson }: HttpOptions = {}): Frame {
  const isRaw = /^(String|Blob|File|ArrayBuffer)$/i.test(kindOf(message))
  const frame = isRaw || ArrayBuffer.isView(message) ? message : stringify(message)
  if (frame === undefined) throw new TypeError(`Cannot send ${kindOf(message)}`)
  return frame as Frame
}

function openSocket(options: WebSocketOptions, protocols: string[], { exchange }: Link): WebSocket {
  const target = locate(exchange.config, options)
  const label = (exchange.label = `WebSocket ${target.pathname}`)
  if (typeof WebSocket === 'undefined')
    throw new TypeError(`${label}: there is no global WebSocket`)
  exchange.config.beforeSend?.()
  try {
    return new WebSocket(target.href.replace(/^http/, 'ws'), protocols)
  } catch (cause) {
    // The platform's message would quote the query string, which may hold a token.
    throw new TypeError(`${label} cannot be opened: check its scheme and protocols`, { cause })
  }
}

function converse(
  options: WebSocketOptions,
  socket: WebSocket,
  link: Link,
): ReturnType<Source['connect']> {
  const { exchange } = link
  return abortable(exchange.signal, (resolve, reject) => {
    // Messages and the close are handled in the order they came. A failure skips all that follow.
    let turn: Promise<void> = Promise.resolve()
    const inTurn = (step: () => void | Promise<void>): void => {
      turn = turn.then(step)
      turn.catch(reject)
    }
    socket.binaryType = 'arraybuffer'
    socket.onopen = () => link.opened(socket)
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      link.heard()
      inTurn(() => link.deliver(read(data, options, link)))
    }
    // Only the `ws` package tells of ping frames.
    ;(socket as PingingSocket).on?.('ping', link.heard)
    // A close always follows. Without a listener, the `ws` package would throw.
    socket.onerror = () => {}
    socket.onclose = ({ code, reason }) =>
      inTurn(() => {
        if (code === NORMAL_CLOSURE) return resolve('done')
        const message = `${exchange.label} closed with code ${code}${reason ? `: ${reason}` : ''}`
        throw new SocketClosedError(message, { code, reason })
      })
    return () => {
      socket.onopen = socket.onmessage = socket.onclose = null
      socket.close(NORMAL_CLOSURE)
    }
  })
}

function read(data: string | ArrayBuffer, options: WebSocketOptions, { exchange }: Link): unknown {
  const limit = limitOf(options)
  if (typeof data !== 'string') {
    checkSize(data.byteLength, limit, exchange)
    return data
  }
  checkTextSize(data, limit, exchange)
  return options.as === 'text' ? data : parseJson(data, exchange, TRY_TEXT)
}
