import { createParser, type EventSourceMessage } from 'eventsource-parser'
import { hash, LONGEST_WAIT } from '../cache'
import { identify, type QueryObject } from '../client'
import { headersOf, type Exchange, type HttpRequest } from '../http'
import { kindOfRequest, openBody, type Format } from './body'
import { createLineReader } from './lines'
import { checkSize, checkTextSize, limitOf, parseJson, TRY_TEXT, type SizeLimit } from './payload'
import { ensure, toOptions, toStream, type Cursor, type Link, type Source } from './source'
import type { Stream, StreamOptions } from './types'

/** The options of `sse`. */
export interface SseOptions<T = unknown>
  extends Omit<HttpRequest, 'withHeaders'>, SizeLimit, StreamOptions<T> {
  /** How to read each event's data. Default `'json'`. */
  as?: 'json' | 'text'
  /** The names of the events to read; an unnamed one is `'message'`. Default: all. */
  events?: readonly string[]
}

/** The least that a server's `retry:` counts as, or `retry: 0` would reconnect without a pause. */
const SHORTEST_RETRY = 250

const FORMAT: Format = { accept: 'text/event-stream', allowed: /^text\/event-stream$/ }

/**
 * A stream of server-sent events. It goes through the client's `baseUrl`, headers and middleware,
 * and may be a POST.
 *
 * @example
 * const { data } = useStream(sse<Price>('/prices'))
 */
export function sse<T = string>(input: SseOptions<T> & { as: 'text' }): Stream<T>
export function sse<T = unknown>(input: string | URL | SseOptions<T>): Stream<T>
export function sse(input: string | URL | SseOptions): Stream {
  const options = toOptions(input)
  const { events } = options
  ensure(!events || Array.isArray(events), 'events must be an array')
  return toStream({
    id: `sse ${hash(events && new Set(events))} ${identify(options as QueryObject)}`,
    options,
    kind: kindOfRequest(options),
    connect: (link) => readEvents(options, link),
  })
}

async function readEvents(options: SseOptions, link: Link): ReturnType<Source['connect']> {
  const { cursor, exchange } = link
  const chunks = await openBody(resuming(options, cursor), FORMAT, link)
  if (!chunks) return 'done'

  const isJson = options.as !== 'text'
  const parse = createEventParser(limitOf(options), cursor, exchange)
  for await (const chunk of chunks) {
    for (const { data, event = 'message', id = cursor.id } of parse(chunk)) {
      // Not JSON, and how many model APIs end a reply.
      if (isJson && data === '[DONE]') return 'done'
      const isHeartbeat = data === undefined || (isJson && !data && event === 'message')
      if (!isHeartbeat && (options.events?.includes(event) ?? true)) {
        const message = isJson ? parseJson(data || 'null', exchange, TRY_TEXT) : data
        await link.deliver(message, event, id)
      } else if (!exchange.signal.aborted) cursor.id = id
    }
  }
  return kindOfRequest(options) === 'read' ? 'reopen' : 'done'
}

/** The request, with the `Last-Event-ID` that the server has set in place of any given. */
function resuming(request: HttpRequest, { id }: Cursor): HttpRequest {
  if (id === undefined) return request
  const headers = headersOf(request.headers).filter(([name]) => name !== 'last-event-id')
  // The id is sent as UTF-8, and a header value is a string of bytes.
  const bytes = Array.from(new TextEncoder().encode(id), (byte) => String.fromCharCode(byte))
  if (id) headers.push(['last-event-id', bytes.join('')])
  return { ...request, headers }
}

/**
 * Returns a function that gives the events which a chunk completes, those with no data too.
 * The parser is fed whole lines: alone, it would hold back an event that ends in CR, and count
 * the limit in characters.
 */
function createEventParser(
  limit: number,
  cursor: Cursor,
  exchange: Exchange,
): (chunk: Uint8Array) => Generator<Partial<EventSourceMessage>> {
  const linesOf = createLineReader(/\r\n?|\n/, limit, exchange)
  let parsed: EventSourceMessage
  let event = ''
  const parser = createParser({
    onEvent: (message) => (parsed = message),
    onRetry: (wait) => (cursor.retry = Math.min(Math.max(wait, SHORTEST_RETRY), LONGEST_WAIT)),
  })
  return function* (chunk) {
    for (const line of linesOf(chunk)) {
      if (line.startsWith(':')) continue
      if (line) {
        checkSize((event += line).length, limit, exchange)
        parser.feed(`${line}\n`)
        continue
      }
      checkTextSize(event, limit, exchange)
      event = ''
      // The parser drops an event with no data, though its id counts. So each gets one more line.
      parser.feed('data:\n\n')
      yield { ...parsed, data: parsed.data ? parsed.data.slice(0, -1) : undefined }
    }
  }
}
