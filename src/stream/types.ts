// The public types of streams.

import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Client } from '../client'

declare const MESSAGES: unique symbol

/** What `sse`, `ndjson` and `websocket` return. It receives `T`, and can send `Out`. */
export interface Stream<T = unknown, Out = never> {
  /** Exists in types only. */
  readonly [MESSAGES]: (outgoing: Out) => T
}

/** What is known about a message beside its content. */
export interface MessageInfo {
  /** A server-sent event's name. Otherwise `'message'`. */
  readonly event: string
  /** The last id that a server-sent event has set. Otherwise `''`. */
  readonly id: string
  /** The message's place in its connection: 0 for the first, and again after each reconnection. */
  readonly index: number
}

/** What a stream's own callbacks are given. */
interface StreamContext<Out> {
  readonly client: Client
  /** As the `send` of `useStream`. */
  readonly send: (message: Out) => boolean
}

/** The options of every kind of stream. Durations are in milliseconds. */
export interface StreamOptions<T = unknown, Out = never> {
  /** Any Standard Schema (Zod, Valibot). Its output replaces each message, and types it. */
  schema?: StandardSchemaV1<unknown, T>
  /**
   * How often to connect again after a failure, or a function that decides.
   * Default: `Infinity` for a GET of events or a WebSocket, and 0 for any other stream.
   */
  retry?: number | ((error: Error, attempt: number) => boolean)
  /** The wait before that. Default: doubling from 500, with jitter, to at most 30 seconds. */
  retryDelay?: number | ((error: Error, attempt: number) => number)
  /**
   * The longest silence, while connecting or after, before it counts as a failure. Default: none.
   * Browsers hide a WebSocket's ping frames, so only a heartbeat that is a message breaks it.
   */
  timeout?: number
  /** Called each time the connection opens, however many components read it. */
  onOpen?: (context: StreamContext<Out> & { readonly isReconnect: boolean }) => void
  /**
   * Called once for each message, however many components read it: the place to update the cache.
   *
   * @example
   * onMessage: (todo, { client }) => client.set(`/todos/${todo.id}`, todo)
   */
  onMessage?: (message: NoInfer<T>, context: StreamContext<Out> & MessageInfo) => void
}

/** A stream of whatever an async iterable yields. */
export interface FnStream<T = unknown> extends StreamOptions<T> {
  /** What identifies the stream. Compared by value. */
  key: readonly unknown[]
  /** `signal` aborts when nobody reads the stream any more. */
  fn: (context: { readonly signal: AbortSignal }) => Messages<T> | PromiseLike<Messages<T>>
}

/** What an `fn` may return. */
export type Messages<T> = AsyncIterable<T> | ReadableStream<T>

/** The options of `useStream`. `T` is a message, and `S` what `reduce` makes of them. */
export interface UseStreamOptions<T = unknown, S = T> {
  /** Folds each message into `data`, in order. Without it, `data` is the latest message. */
  reduce?: (data: S, message: T, info: MessageInfo) => S
  /** `data` before the first message. */
  initial?: S
  /** Called for each message, for this component. To update the cache, use the stream's own. */
  onMessage?: (message: T, info: MessageInfo) => void
}

/** Where a stream stands. It is `'idle'` with no source, and after `cancel`. */
export type StreamStatus = 'idle' | 'connecting' | 'open' | 'reconnecting' | 'done' | 'error'

/** What `useStream` returns. Its functions change only when the source does. */
export type StreamResult<Data = unknown, Out = never> = {
  /** The latest message, or what `reduce` has made of them all. */
  data: Data
  /**
   * Sends on a WebSocket, or queues the message until it is open. Returns `false` if it did
   * neither: the stream has stopped, or the queue is full.
   */
  send: (message: Out) => boolean
  /** Connects again now, whatever the status, for every subscriber of this stream. */
  reconnect: () => void
  /** Closes the connection, for every subscriber of this stream. The data stays. */
  cancel: () => void
} & (
  | {
      /** Where the connection stands. */
      status: Exclude<StreamStatus, 'error'>
      /** Why the stream has stopped, when `status` is `'error'`. */
      error: undefined
    }
  | { status: 'error'; error: Error }
)
