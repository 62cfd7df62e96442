import { report } from '../../cache'
import { cacheOf, type Client } from '../../client'
import { requireUser } from '../common'
import { qualify } from '../format'
import { isServer, isWorker } from '../page'
import { readDefinitions } from './definitions'
import { runOutbox } from './run'
import type { Outbox, OutboxOptions } from './types'
import { createUnsentList } from './unsent'

/**
 * Stores the named writes before they are sent, and sends them in order until the server has
 * answered each, across reloads and tabs. `useMutation` and `mutate` are used as ever.
 *
 * @example
 * const box = outbox(client, { mutations: { addNote } })
 */
export function outbox(client: Client, options: OutboxOptions): Outbox {
  const cache = cacheOf(client)
  const list = createUnsentList(cache)
  const definitions = readDefinitions(options?.mutations)
  const name = qualify('outbox', options.name)
  if ('user' in options)
    throw new TypeError("Pass user to createClient: the outbox takes the client's")
  requireUser(client, 'outbox')
  const missing = ['window', 'crypto', 'structuredClone'].find((global) => !(global in globalThis))
  if (missing && (!isServer() || isWorker())) {
    const error = new Error(`There is no ${missing} here, so writes are sent without the outbox`)
    report(cache, error, { kind: 'storage' })
  }
  const controls =
    isServer() || missing
      ? { ready: Promise.resolve(), retry() {}, discard: async () => {}, stop() {} }
      : runOutbox(client, { name, definitions, list })
  return { ...controls, unsent: list.unsent, subscribe: list.subscribe }
}
