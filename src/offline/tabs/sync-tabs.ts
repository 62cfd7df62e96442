import { guard, isSure } from '../../cache'
import { baseUrlOf, cacheOf, isPrivate, isServer, type Client } from '../../client'
import { requireUser } from '../common'
import { qualify } from '../format'
import { whenOpen } from '../opening'
import { openChannel } from '../page'
import { createReceiver } from './incoming'
import type { TabMessage } from './messages'
import { createOrder } from './order'
import { announceChanges } from './outgoing'
import { sharePolls } from './polls'

/** The options of `syncTabs`. */
export interface SyncTabsOptions {
  /** Only tabs that give the same name hear each other. */
  name?: string
}

/**
 * Keeps a client in step with those of the origin's other tabs, and has them share their polls.
 *
 * @example
 * const { stop } = syncTabs(client)
 */
export function syncTabs(client: Client, options: SyncTabsOptions = {}): { stop(): void } {
  const cache = cacheOf(client)
  requireUser(client, 'syncTabs')
  const baseUrl = baseUrlOf(cache)
  const name = qualify('tabs', options.name)
  if (isServer() || typeof BroadcastChannel !== 'function') return { stop() {} }

  const running = new AbortController()
  const { signal } = running
  const order = createOrder()
  const waitingPolls = sharePolls(cache, {
    name: `${name}:${baseUrl}`,
    signal,
    // A private entry's id holds header values, which must not go into a lock's name either.
    isShared: (entry) =>
      isSure(cache.session) && !isPrivate(entry) && !order.historyOf(entry).isUnshared,
    onTurn: (entry) => void (order.historyOf(entry).loadAt = order.now()),
  })
  const receive = createReceiver(cache, order, waitingPolls)
  const post = openChannel<TabMessage & { baseUrl?: string }>(
    name,
    (message) => {
      if ((message.baseUrl ?? baseUrl) !== baseUrl) return
      const apply = (): void => guard(cache, () => void (signal.aborted || receive(message)))
      // The end of a session waits for nothing.
      if (message.type === 'clear' || message.type === 'user') apply()
      else whenOpen(cache, apply)
    },
    signal,
  )
  announceChanges(cache, order, (message) => post({ ...message, baseUrl }), signal)
  return { stop: () => running.abort() }
}
