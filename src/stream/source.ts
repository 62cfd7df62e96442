import { checkAmount, kindOf } from '../cache'
import { checkQuery, identify, isIdle, toObject, type Idle, type QueryObject } from '../client'
import { asyncIteratorOf, type Exchange, type HttpOptions } from '../http'
import { consume } from './consume'
import type { FnStream, Stream, StreamOptions } from './types'

/** Where a stream of server-sent events has got to. It outlives a connection. */
export interface Cursor {
  /** The last event id, if the server has ever set one. */
  id?: string
  /** The wait before reconnecting that the server asked for. */
  retry?: number
}

/** A message in the form that a socket takes. */
export type Frame = Parameters<WebSocket['send']>[0]

/** What a source is given to make one connection. */
export interface Link {
  readonly exchange: Exchange & { readonly signal: AbortSignal }
  readonly cursor: Cursor
  opened(socket?: WebSocket): void
  /** Something arrived, if only a heartbeat. */
  heard(): void
  /** Await each before the next, since a schema may be asynchronous. */
  deliver(message: unknown, event?: string, id?: string): Promise<void>
}

/** A stream as the rest of this folder knows it, whatever its transport. */
export interface Source {
  /** Equal for sources that share a connection. */
  readonly id: string
  readonly options: StreamOptions<unknown, unknown>
  /** What opening it again does: it carries on (`read`), may start from the top (`replay`), or harms. */
  readonly kind: 'read' | 'replay' | 'write'
  /** What to add to the error that says it was silent for too long. */
  readonly silenceHint?: string
  /** Present if it can send. */
  readonly toFrame?: (message: unknown, options?: HttpOptions) => Frame
  /** Runs one connection. It resolves `reopen` if the server ended it and expects another. */
  connect(link: Link): Promise<'done' | 'reopen'>
}

/** A source under its public type. */
export function toStream<T, Out>(source: Source): Stream<T, Out> {
  return source as unknown as Stream<T, Out>
}

/** Throws unless `condition` holds. */
export function ensure(condition: unknown, problem: string): void {
  if (!condition) throw new TypeError(`Malformed stream: ${problem}`)
}

/** Throws unless each of the named options is a function or absent. */
export function checkFunctions(options: object | undefined, ...names: string[]): void {
  for (const name of names) {
    const value: unknown = options?.[name as never]
    ensure(value == null || typeof value === 'function', `${name} must be a function`)
  }
}

/** What `sse`, `ndjson` or `websocket` was given, checked and as an object. */
export function toOptions<Options extends { url: string | URL }>(
  input: string | URL | Options,
): Options {
  const options = toObject(input) as unknown as Options
  const {
    url,
    as = 'json',
    maxMessageBytes = 0,
    withHeaders,
  } = Object(options) as Record<string, unknown>
  ensure(url, `expected a URL or { url }, got ${input === '' ? 'an empty string' : kindOf(input)}`)
  ensure(as === 'json' || as === 'text', 'as must be json or text')
  ensure(!withHeaders, 'a stream cannot have withHeaders')
  checkAmount('maxMessageBytes', maxMessageBytes)
  checkFunctions(options, 'onOpen', 'onMessage')
  checkQuery(options as QueryObject)
  return options
}

/** The source that `useStream` was given, if any. */
export function toSource(input: Stream<unknown, never> | FnStream | Idle): Source | undefined {
  if (isIdle(input)) return undefined
  if ((input as unknown as Source).connect) return input as unknown as Source
  const options = input as FnStream
  ensure(
    options.key ?? options.fn,
    `expected sse(), ndjson(), websocket() or { key, fn }, got ${kindOf(input)}`,
  )
  checkFunctions(options, 'onOpen', 'onMessage')
  return {
    id: `fn ${identify(options as QueryObject, true)}`,
    options,
    kind: 'replay',
    async connect(link) {
      const { signal } = link.exchange
      const messages = await options.fn({ signal })
      const isReadable = asyncIteratorOf(Object(messages)) || 'getReader' in Object(messages)
      ensure(isReadable, `fn must return an async iterable, got ${kindOf(messages)}`)
      link.opened()
      for await (const message of consume(messages, signal)) {
        link.heard()
        await link.deliver(message ?? null)
      }
      return 'done'
    },
  }
}
