'use client'

// The entry point `react-freshet/stream`.

export { SocketClosedError } from './errors'
export { ndjson, type NdjsonOptions } from './ndjson'
export { sse, type SseOptions } from './sse'
export type {
  FnStream,
  MessageInfo,
  Stream,
  StreamResult,
  StreamStatus,
  UseStreamOptions,
} from './types'
export { useStream } from './use-stream'
export { websocket, type WebSocketOptions } from './websocket'
