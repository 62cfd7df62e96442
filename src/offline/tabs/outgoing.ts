import { isHeld, markStale, type Arrival, type Entry } from '../../cache'
import {
  cacheOf,
  isPrivate,
  select,
  snapshotOf,
  type Client,
  type ClientEvent,
  type Match,
  type ReloadOptions,
} from '../../client'
import { wallTime } from '../../shared/clock'
import {
  writesOf,
  type Mutation,
  type PendingMutation,
  type Write,
  type WriteTransport,
} from '../../writes'
import { findUncloneable } from '../cloneable'
import { onSessionChange, sharedOf, type SessionChange } from '../common'
import {
  cursorsOf,
  digestOf,
  type DataMessage,
  type InvalidateMessage,
  type TabMessage,
} from './messages'
import { isAfter, type Order } from './order'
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
  // It loses ties: a clear in the same millisecond may have come after it.
  const openedAt = { ...order.now(), tab: '' }
  const begun = new WeakMap<PendingMutation, { definition: Mutation<unknown>; at: number }>()
  /** The invalidations of this tick, which go as one message. */
  let batch: InvalidateMessage | undefined

  /** Whose change is being made, and by which stream. What does not apply is left out. */
  function sender(): Pick<InvalidateMessage, 'user' | 'stream'> {
    const { user } = cache.session
    const stream = cache.actor?.stream
    return { ...(user !== undefined && { user }), ...(stream && { stream: digestOf(stream.id) }) }
  }

  function sendBatch(): void {
    if (batch) post(batch)
    batch = undefined
  }

  function sendInvalidation(selectors: Selector[]): void {
    if (!selectors.length || cache.session.isLocked) return
    if (batch?.stream !== sender().stream) sendBatch()
    if (!batch) void Promise.resolve().then(sendBatch)
    batch ??= { type: 'invalidate', at: order.now(), selectors: [], ...sender() }
    batch.selectors.push(...selectors)
  }

  function invalidateElsewhere(entry: Entry): void {
    if (!isPrivate(entry)) sendInvalidation([{ by: 'id', value: entry.id }])
  }

  /** What another tab needs to make an edit on data of its own. */
  function describeEdit(entry: Entry, arrival: Arrival): Pick<DataMessage, 'before' | 'writtenAt'> {
    const before = order.historyOf(entry).base
    // A confirmed edit has the server's ids, by which a merge finds a row that is there already.
    if (arrival.origin !== 'write' || arrival.updatedAt) return { before }
    return { before, writtenAt: begun.get(writes.settling!)?.at ?? 0 }
  }

  function sendData(entry: Entry, type: 'load' | 'set', arrival?: Arrival): void {
    const edit = arrival?.kind === 'edit' && describeEdit(entry, arrival)
    const history = order.historyOf(entry)
    const hadData = history.base !== undefined
    const at = (type === 'load' && history.loadAt) || order.now()
    // A reply holds the edits that were made while it was on its way, and is as new as those.
    if (isAfter(at, history.dataAt)) history.dataAt = at
    if (!edit) history.wholeAt = at
    const isDerived = !!entry.builtOn?.size
    // Such a load may only rework old sources. Each tab does that with its own, which may be newer.
    if (
      type === 'load' &&
      isDerived &&
      /^(mount|load|dependency|invalidate)$/.test(history.loadReason!)
    )
      return
    const snapshot = snapshotOf(entry)
    const whole = edit ? edit.before : entry.base
    const extras = {
      ...edit,
      ...(entry.loaded !== whole && cursorsOf(whole) && { unedited: entry.loaded }),
    }
    history.isUnshared = !snapshot || !!findUncloneable([snapshot, extras])
    if (!history.isUnshared) {
      sendBatch()
      const since = order.clearedAt ?? openedAt
      const stream = type === 'load' ? history.pushedBy : undefined
      const from = { ...(stream !== undefined && { stream }), ...sender() }
      const message = { type, at, since, entry: snapshot!, isDerived, ...extras, ...from }
      return post(message)
    }
    // The other tabs will reload, and must not answer in kind. So of loads, only one that the app
    // asked for counts, and a tab that merely opens disturbs nobody.
    const wasAskedFor = history.loadReason === 'refetch' || history.loadReason === 'fetch'
    if (type === 'set' || (hadData && wasAskedFor)) invalidateElsewhere(entry)
  }

  function onEntryEvent(
    event: Extract<ClientEvent, { entry: unknown }>,
    isOwn: boolean,
    arrival?: Arrival,
  ): void {
    const entry = event.entry as Entry
    const history = order.historyOf(entry)
    if (entry.load) order.loading.add(entry)
    else order.loading.delete(entry)
    if (arrival?.kind === 'edit' && cache.actor?.stream) history.pushedBy = sender().stream

    if (event.type === 'load') {
      history.loadAt = order.now()
      history.loadWallTime = Date.now()
      history.loadReason = event.reason
      history.borrowed = history.pushedBy = undefined
    } else if (event.type === 'success' && history.borrowed) {
      if (history.borrowed.invalid) markStale(entry)
    } else if (!isOwn) return
    else if (event.type === 'success') {
      // One more page makes the others no newer.
      if (history.loadReason !== 'page') sendData(entry, 'load')
    } else if (event.type === 'set' || arrival?.origin === 'write') {
      // An updater that made the first data while a load ran has no whole to offer.
      const isEdit = arrival?.kind === 'edit'
      if (isEdit && history.base === undefined) invalidateElsewhere(entry)
      else if (!isEdit || entry.base !== history.base) sendData(entry, 'set', arrival)
      // It has changed nothing, but a load from before it could still undo it.
      else if (event.type === 'set') history.dataAt = order.now()
    } else if (event.type === 'invalidate' || event.type === 'remove') {
      history.invalidAt = order.now()
      // Each tab invalidates what it has built on a source. A held entry has only put off a reload.
      const isConsequence = event.type === 'invalidate' && (entry.sources?.size || isHeld(entry))
      if (!isConsequence) invalidateElsewhere(entry)
    }
  }

  const onEvent = (event: ClientEvent, arrival?: Arrival): void => {
    const isOwn = !shared.isReceiving && !shared.deliveredElsewhere.has(writes.settling as Write)
    if ('entry' in event) {
      onEntryEvent(event, isOwn, arrival)
      order.historyOf(event.entry as Entry).base = (event.entry as Entry).base
    } else if (isOwn && event.type === 'mutate-success') {
      order.wroteAt = order.now()
      const definition = begun.get(event.mutation)?.definition
      if (definition) {
        sendInvalidation(selectorsOfWrite(definition, event.mutation.variables, event.result))
      }
    }
  }

  function noteBases(): void {
    for (const entry of cache.entries.values()) order.historyOf(entry).base = entry.base
  }

  function onSessionEnd({ ended, isNews }: SessionChange): void {
    const { user } = cache.session
    batch = undefined
    noteBases()
    if (!isNews) return
    post({ type: 'clear', at: (order.clearedAt = order.now()), from: ended.user, user })
  }

  const noteWrite: WriteTransport = (definition, write) =>
    void begun.set(write, { definition, at: wallTime() })
  noteBases()
  cache.listeners.add(onEvent)
  writes.couriers.add(noteWrite)
  onSessionChange(cache, onSessionEnd, signal)

  // Events name only the entries that this tab holds, so the match is taken from the call itself.
  const { invalidate } = client
  const announcing = async (match?: Match, options?: ReloadOptions): Promise<void> => {
    if (typeof match === 'function') select(cache, match).forEach(invalidateElsewhere)
    else sendInvalidation(selectorsOf(match))
    return invalidate(match, options)
  }
  client.invalidate = announcing

  signal.addEventListener('abort', () => {
    cache.listeners.delete(onEvent)
    writes.couriers.delete(noteWrite)
    if (client.invalidate === announcing) client.invalidate = invalidate
  })
}
