import {
  addPlugin,
  isOutdated,
  isSure,
  markStale,
  type Arrival,
  type Cache,
  type Entry,
  type LoadReason,
  type ReloadOptions,
} from '../../cache'
import {
  isPrivate,
  select,
  snapshotOf,
  userEntries,
  type ClientEvent,
  type Match,
} from '../../client'
import { writesOf, type Write } from '../../writes'
import { findUncloneable } from '../cloneable'
import { onSessionChange, sharedOf, type SessionChange } from '../common'
import { schemasOf } from '../schemas'
import {
  cursorsOf,
  digestOf,
  type DataMessage,
  type InvalidateMessage,
  type TabMessage,
} from './messages'
import { isAfter, type Order } from './order'
import { selectorsOf, type Selector } from './selectors'

const REWORKS: (LoadReason | undefined)[] = ['mount', 'load', 'dependency', 'invalidate']

/** Tells the other tabs what happens to this tab's cache, until `signal` aborts. */
export function announceChanges(
  cache: Cache,
  order: Order,
  post: (message: TabMessage) => void,
  signal: AbortSignal,
): void {
  const shared = sharedOf(cache)
  const schemas = schemasOf(cache)
  const writes = writesOf(cache)
  // It loses ties: a clear in the same millisecond may have come after it.
  const openedAt = { ...order.now(), tab: '' }
  /** The invalidations of this tick, which go as one message. */
  let batch: InvalidateMessage | undefined

  /** Whose change is being made, and by which stream. What does not apply is left out. */
  function sender(): Pick<InvalidateMessage, 'user' | 'stream'> {
    const { user } = cache.session
    const stream = cache.actor?.push
    return {
      ...(user !== undefined && { user }),
      ...(stream && { stream: digestOf(stream.channel) }),
    }
  }

  function sendBatch(): void {
    if (batch) post(batch)
    batch = undefined
  }

  /** Whether this tab is the one to tell of what is happening. */
  function isOwn(): boolean {
    return !shared.isReceiving && !shared.deliveredElsewhere.has(writes.settling as Write)
  }

  function sendInvalidation(selectors: Selector[], options?: ReloadOptions): void {
    if (!selectors.length || cache.session.isLocked || !isOwn()) return
    const reload = options?.reload === false ? false : undefined
    if (batch?.stream !== sender().stream || batch?.reload !== reload) sendBatch()
    if (!batch) void Promise.resolve().then(sendBatch)
    batch ??= { type: 'invalidate', at: order.now(), selectors: [], reload, ...sender() }
    batch.selectors.push(...selectors)
  }

  function invalidateElsewhere(entries: Entry[], options?: ReloadOptions): void {
    const ids = entries.filter((entry) => !isPrivate(entry)).map(({ id }) => id)
    sendInvalidation(
      ids.map((value) => ({ by: 'id', value })),
      options,
    )
  }

  /** Sends an entry's data, unless it cannot leave this tab. Says if it did. */
  function sendData(
    entry: Entry,
    head: Pick<DataMessage, 'type' | 'at' | 'before' | 'isWrite'>,
  ): boolean {
    if (!isSure(cache.session)) return false
    const { loaded, builtOn } = entry.origin
    const snapshot = snapshotOf(entry)
    const whole = head.before ?? entry.base
    const body = {
      ...head,
      entry: snapshot!,
      ...(loaded !== whole && cursorsOf(whole) && { unedited: loaded }),
    }
    const isUnshared = (order.historyOf(entry).isUnshared = !snapshot || !!findUncloneable(body))
    if (isUnshared) return false
    sendBatch()
    const checkable = schemas.isCheckable(entry) && { checkable: true as const }
    post({
      ...body,
      ...checkable,
      since: order.clearedAt ?? openedAt,
      isDerived: !!builtOn?.size,
      ...sender(),
    })
    return true
  }

  function onReply(entry: Entry): void {
    const history = order.historyOf(entry)
    const { loadAt: at = order.now(), loadReason: reason, base, isOverlapped } = history
    // One more page makes the others no newer, and each tab asks who its user is for itself.
    if (reason === 'page' || userEntries.has(entry)) return
    if (isAfter(at, history.dataAt)) history.dataAt = at
    // Such a load may only rework old sources. Each tab does that with its own, which may be newer.
    const isRework = entry.origin.builtOn?.size && REWORKS.includes(reason)
    if (
      isRework ||
      isOverlapped ||
      !isSure(cache.session) ||
      isOutdated(entry) ||
      sendData(entry, { type: 'load', at })
    )
      return
    // The other tabs will reload, and must not answer in kind. So only a load that the app asked for
    // counts, and a tab that merely opens disturbs nobody.
    if (base !== undefined && (reason === 'refetch' || reason === 'fetch'))
      invalidateElsewhere([entry])
  }

  function onSet(entry: Entry, { kind, source }: Arrival): void {
    const history = order.historyOf(entry)
    const { base: before } = history
    // Even an edit that changes nothing outranks the loads from before it.
    const at = (history.dataAt = order.now())
    if (kind === 'edit' && entry.base === before) return
    // An updater that made the first data while a load ran has no whole to offer.
    const isPartial = kind === 'edit' && before === undefined
    const edit = kind === 'edit' && { before, isWrite: source === 'write' }
    // A write's edit of stale data may count twice, or undo what is newer.
    const isGuess = source === 'write' && isOutdated(entry)
    if (isPartial || isGuess || !sendData(entry, { type: 'set', at, ...edit }))
      invalidateElsewhere([entry])
  }

  function onEntryEvent(event: Extract<ClientEvent, { entry: unknown }>, arrival?: Arrival): void {
    const entry = event.entry as Entry
    const history = order.historyOf(entry)
    if (event.type === 'load') {
      history.loadAt = order.now()
      history.loadReason = event.reason
      history.borrowed = history.isOverlapped = undefined
    } else if (event.type === 'success' && history.borrowed) {
      if (history.borrowed.stale) markStale(entry)
    } else if (isOwn()) {
      if (event.type === 'success') onReply(entry)
      else if (arrival?.source === 'set' || arrival?.source === 'write') onSet(entry, arrival)
      else if (event.type === 'invalidate' || event.type === 'remove')
        history.invalidAt = order.now()
    }
    history.isOverlapped ||= !!entry.load?.beforeEdits
    history.base = entry.base
  }

  function onEvent(event: ClientEvent, arrival?: Arrival): void {
    if ('entry' in event) return onEntryEvent(event, arrival)
    const write = 'mutation' in event ? (event.mutation as Write) : undefined
    // Where this tab has to ask what a write has done, so have the others.
    if (write?.verdict && write.verdict !== 'refused')
      invalidateElsewhere([...write.edited].filter(isOutdated))
  }

  function onInvalidate(match: Match | undefined, options?: ReloadOptions): void {
    if (typeof match === 'function') invalidateElsewhere(select(cache, match), options)
    else sendInvalidation(selectorsOf(match), options)
  }

  function onUser(left?: string | null): void {
    const { user } = cache.session
    if (left !== undefined && user !== undefined) post({ type: 'user', at: order.now(), user })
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

  noteBases()
  signal.addEventListener('abort', addPlugin(cache, { onEvent, onInvalidate, onUser }))
  onSessionChange(cache, onSessionEnd, signal)
}
