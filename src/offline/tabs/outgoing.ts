import {
  cacheOf,
  isHeld,
  isPrivate,
  select,
  snapshotOf,
  writesOf,
  type Client,
  type ClientEvent,
  type Entry,
  type Mutation,
  type PendingMutation,
  type Write,
} from '../../client'
import { findUncloneable } from '../cloneable'
import { addCourier, sharedOf } from '../common'
import type { TabMessage } from './messages'
import type { Order } from './order'
import { selectorsOf, selectorsOfWrite, type Selector } from './selectors'

/** Tells the other tabs what happens to this tab's cache, until `signal` aborts. */
export function announceChanges(
  client: Client,
  order: Order,
  post: (message: TabMessage) => void,
  signal: AbortSignal,
): void {
  const cache = cacheOf(client)
  const shared = sharedOf(cache)
  const writes = writesOf(cache)
  const openedAt = order.now()
  const definitions = new WeakMap<PendingMutation, Mutation<unknown>>()
  /** The invalidations of this tick, which go as one message. */
  let batch: Extract<TabMessage, { type: 'invalidate' }> | undefined

  function sendBatch(): void {
    if (batch) post(batch)
    batch = undefined
  }

  function sendInvalidation(selectors: Selector[]): void {
    if (!selectors.length) return
    if (!batch) void Promise.resolve().then(sendBatch)
    batch ??= { type: 'invalidate', at: order.now(), selectors: [] }
    batch.selectors.push(...selectors)
  }

  function invalidateElsewhere(entry: Entry): void {
    if (!isPrivate(entry)) sendInvalidation([{ by: 'id', value: entry.id }])
  }

  function sendData(entry: Entry, type: 'load' | 'set'): void {
    const history = order.historyOf(entry)
    const hadData = history.base !== undefined
    const at = (history.dataAt = (type === 'load' && history.loadAt) || order.now())
    const snapshot = snapshotOf(entry)
    history.isUnshared = !snapshot || shared.mayBeOldUser || !!findUncloneable(snapshot)
    if (!history.isUnshared) {
      sendBatch()
      const since = order.clearedAt ?? openedAt
      return post({ type, at, since, entry: snapshot!, isDerived: !!entry.sources?.size })
    }
    // The other tabs will reload, and must not answer in kind. So of loads, only one that the app
    // asked for counts, and a tab that merely opens disturbs nobody.
    const wasAskedFor = history.loadReason === 'refetch' || history.loadReason === 'fetch'
    if (type === 'set' || (hadData && wasAskedFor)) invalidateElsewhere(entry)
  }

  function onEntryEvent(event: Extract<ClientEvent, { entry: unknown }>, isOwn: boolean): void {
    const entry = event.entry as Entry
    const history = order.historyOf(entry)
    if (entry.load) order.loading.add(entry)
    else order.loading.delete(entry)

    if (event.type === 'load') {
      Object.assign(history, { loadAt: order.now(), loadReason: event.reason, borrowed: undefined })
    } else if (event.type === 'success' && history.borrowed) {
      entry.invalid = history.borrowed.invalid
    } else if (!isOwn) return
    else if (event.type === 'success') {
      // One more page makes the others no newer.
      if (history.loadReason !== 'page') sendData(entry, 'load')
    } else if (event.type === 'set') sendData(entry, 'set')
    else if (event.type === 'update') {
      // A successful write has merged its edit. Other updates are guesses, or restored data.
      const isMerged = writes.settling && entry.base !== history.base
      if (isMerged && entry.base !== undefined) sendData(entry, 'set')
    } else if (event.type === 'invalidate' || event.type === 'remove') {
      history.invalidAt = order.now()
      // Each tab invalidates what it has built on a source. A held entry has only put off a reload.
      const isConsequence = event.type === 'invalidate' && (entry.sources?.size || isHeld(entry))
      if (!isConsequence) invalidateElsewhere(entry)
    }
  }

  const unsubscribe = client.subscribe((event) => {
    const isOwn = !shared.isReceiving && !shared.deliveredElsewhere.has(writes.settling as Write)
    if ('entry' in event) {
      onEntryEvent(event, isOwn)
      order.historyOf(event.entry as Entry).base = (event.entry as Entry).base
    } else if (isOwn && event.type === 'clear') {
      batch = undefined
      shared.mayBeOldUser = false
      post({ type: 'clear', at: (order.clearedAt = order.now()) })
    } else if (isOwn && event.type === 'mutate-success') {
      const definition = definitions.get(event.mutation)
      if (definition) {
        sendInvalidation(selectorsOfWrite(definition, event.mutation.variables, event.result))
      }
    }
  })
  addCourier(cache, (definition, write) => void definitions.set(write, definition), signal)

  // Events name only the entries that this tab holds, so the match is taken from the call itself.
  const { invalidate } = client
  const announcing: Client['invalidate'] = async (match) => {
    if (typeof match === 'function') select(cache, match).forEach(invalidateElsewhere)
    else sendInvalidation(selectorsOf(match))
    return invalidate(match)
  }
  client.invalidate = announcing

  signal.addEventListener('abort', () => {
    unsubscribe()
    if (client.invalidate === announcing) client.invalidate = invalidate
  })
}
