import { openChannel } from '../page'
import { endedMessage, packError, unpackError, type OutboxMessage, type Outcome } from './messages'

/** What the outboxes of a site's tabs tell each other. */
export interface Relay {
  /** The store has changed. */
  changed(): void
  /** The app has called `retry`. */
  retried(): void
  /** An attempt to send a write has begun, or has failed with `error`. */
  attempted(key: string, error?: Error): void
  ended(key: string, outcome: Outcome): void
}

/** Until `signal` aborts, a call of the result is a call of `listener` in each of the other tabs. */
export function openRelay(name: string, listener: Relay, signal: AbortSignal): Relay {
  function onMessage(message: OutboxMessage): void {
    switch (message.type) {
      case 'ended': {
        const { key, success, error } = message
        return listener.ended(key, { success, error: error && unpackError(error) })
      }
      case 'failed':
        return listener.attempted(message.key, unpackError(message.error))
      case 'sending':
        return listener.attempted(message.key)
      case 'retry':
        return listener.retried()
      default:
        return listener.changed()
    }
  }

  const post = openChannel(name, onMessage, signal)

  return {
    changed: () => post({ type: 'changed' }),
    retried: () => post({ type: 'retry' }),
    attempted: (key, error) =>
      post(error ? { type: 'failed', key, error: packError(error) } : { type: 'sending', key }),
    ended: (key, outcome) => post(endedMessage(key, outcome)),
  }
}
