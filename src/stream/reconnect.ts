import {
  abortable,
  after,
  askRetry,
  checkAmount,
  defaultRetryDelay,
  isTransient,
  retryAfter,
  sleep,
  toError,
  type Cache,
  type StatusSource,
} from '../cache'
import { wallTime } from '../shared/clock'
import { NetworkError, type HttpOptions } from '../http'
import { isFrameworkSignal } from '../shared/framework-signals'
import { connect, type Receiver } from './connection'
import { SocketClosedError } from './errors'
import type { Cursor, Source } from './source'

/** A connection that stays open this long has worked, even if it brought no message. */
const STEADY_AFTER = 10_000
/** Going away, no code, no close frame, server error, restart, try later, bad gateway. */
const PASSING_CLOSE_CODES = [1001, 1005, 1006, 1011, 1012, 1013, 1014]

/** Whom `stayConnected` works for. */
export interface Keeper extends Receiver {
  /** Read for each connection, so that it has the latest options. */
  readonly source: Source
  /** The connection is gone, and another will be tried. */
  onDrop(): void
}

/** Connects, and again after each drop, until the stream is done, fails for good or is aborted. */
export async function stayConnected(
  { config }: Cache,
  cursor: Cursor,
  signal: AbortSignal,
  keeper: Keeper,
): Promise<void> {
  let failuresInARow = 0
  for (let connections = 1; !signal.aborted; connections++) {
    const { source } = keeper
    let openedAt = Infinity
    let failure: Error | undefined
    try {
      const ending = await connect(config as HttpOptions, source, cursor, signal, {
        onOpen(socket) {
          openedAt = wallTime()
          keeper.onOpen(socket)
        },
        onMessage(message, info) {
          failuresInARow = 0
          keeper.onMessage(message, info)
        },
      })
      if (ending === 'done') return
    } catch (thrown) {
      failure = toError(thrown)
    }
    if (signal.aborted) return

    if (wallTime() - openedAt >= STEADY_AFTER) failuresInARow = 0
    failuresInARow++
    const error = failure ?? new NetworkError('The server ended the stream')
    // What may not be safe to repeat is counted in all, or a reply that always breaks halfway
    // would be asked for without end.
    const attempt = source.kind === 'read' ? failuresInARow : connections
    if (!shouldReconnect(source, error, attempt)) {
      if (failure) throw failure
      return
    }

    const { retryDelay } = source.options
    const own = typeof retryDelay === 'function' ? retryDelay(error, attempt) : retryDelay
    const delay = checkAmount('retryDelay', own ?? defaultDelay(failuresInARow, cursor))
    const asked = retryAfter(error)
    keeper.onDrop()
    if (asked) await sleep(asked, signal)
    await waitToReconnect(Math.max(delay - asked, 0), config.onlineSource, signal)
  }
}

function shouldReconnect({ kind, options }: Source, error: Error, attempt: number): boolean {
  const { retry = kind === 'read' ? Infinity : 0 } = options
  if (isFrameworkSignal(error) || /^(Parse|Validation)Error$/.test(error.name)) return false
  if (typeof retry === 'function') return askRetry(retry, error, attempt)
  const mayPass =
    error instanceof SocketClosedError
      ? PASSING_CLOSE_CODES.includes(error.code)
      : // A stream outlives the outage that opened a circuit breaker.
        error.name === 'CircuitOpenError' || isTransient(error, kind === 'replay')
  return mayPass && attempt <= retry
}

/** A server's `retry:` is the first wait, and the least of those that follow. */
function defaultDelay(failuresInARow: number, { retry }: Cursor): number {
  if (retry !== undefined && failuresInARow === 1) return retry
  return Math.max(retry ?? 0, defaultRetryDelay(failuresInARow))
}

/** Resolves after `delay` if the device is online then, and as soon as it comes back online. */
function waitToReconnect(delay: number, online: StatusSource, signal: AbortSignal): Promise<void> {
  return abortable(signal, (resolve) => {
    let wasOnline = online.get()
    const stopTimer = after(delay, () => (wasOnline = online.get()) && resolve())
    const unsubscribe = online.subscribe(() => {
      if (online.get() && !wasOnline) resolve()
      wasOnline = online.get()
    })
    return () => {
      stopTimer()
      unsubscribe()
    }
  })
}
