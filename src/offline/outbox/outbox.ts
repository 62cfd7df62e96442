import type { Cache } from '../../cache'
import { baseUrlOf, cacheOf, isServer, type Client } from '../../client'
import { requireUser } from '../common'
import { qualify } from '../format'
import type { PersistStore } from '../persist/text-shelf'
import { createDatabaseStore } from './database-store'
import { readDefinitions } from './definitions'
import { runOutbox } from './run'
import type { OutboxStore } from './store'
import { createTextStore } from './text-store'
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
  requireUser(client, 'outbox', options.store)
  const controls = isServer()
    ? { ready: Promise.resolve(), retry() {}, discard: async () => {}, stop() {} }
    : runOutbox(client, { name, store: openStore(cache, name, options.store), definitions, list })
  return { ...controls, unsent: list.unsent, subscribe: list.subscribe }
}

function openStore(cache: Cache, name: string, store: PersistStore | undefined): OutboxStore {
  if (store !== undefined) return createTextStore(store, name, baseUrlOf(cache))
  if ('indexedDB' in globalThis) return createDatabaseStore(name, baseUrlOf(cache))
  throw new TypeError('There is no IndexedDB here: give the outbox a store, such as AsyncStorage')
}
