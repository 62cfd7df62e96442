// Joins the parts of an outbox to the client, the page and the other tabs.

import {
  abortable,
  abortError,
  after,
  cacheOf,
  writesOf,
  type Client,
  type Courier,
  type Write,
} from '../../client'
import { onPage, openChannel, RESUME, SUSPEND } from '../page'
import { createComplain } from '../problems'
import { onSessionChange, sharedOf, type SessionChange } from '../common'
import { delayLeftBy } from './attempt'
import type { Definitions } from './definitions'
import { anonymousIdentity, clientIdentity, optionIdentity, type Identity } from './identity'
import { hide, noteDelay, show, type Item, type Replays } from './item'
import { createLedger } from './ledger'
import { endedMessage, packError, unpackError, type OutboxMessage, type Outcome } from './messages'
import { createRecord } from './record'
import { createSender } from './sender'
import { createOutboxStore } from './store'
import type { Outbox, OutboxOptions } from './types'
import type { UnsentList } from './unsent'

/** How long stored writes wait for `persist`, so that `update.all` finds the restored entries. */
const RESTORE_PATIENCE = 3000

interface Setup extends Pick<OutboxOptions, 'user'> {
  name: string
  definitions: Definitions
  list: UnsentList
}

/** Starts an outbox in a browser. */
export function runOutbox(
  client: Client,
  { name, definitions, user, list }: Setup,
): Omit<Outbox, 'unsent' | 'subscribe'> {
  const cache = cacheOf(client)
  const running = new AbortController()
  const { signal } = running
  const complain = createComplain(cache)
  const onFailure = (cause: unknown): void =>
    complain('store', 'The outbox is full or blocked: writes wait in memory only', cause)
  const displacement = new Error('Another user has signed in, in another tab')
  const replays: Replays = new WeakMap()
  const store = createOutboxStore(name)
  let identity = firstIdentity()
  const postAs = openChannel(name, onMessage, signal)
  // Word of a write has the format of its record.
  const post = (message: OutboxMessage): void =>
    postAs(message, 'key' in message ? ledger.items.get(message.key)?.record.format : 1)
  const ledger = createLedger({
    cache,
    store,
    identity: () => identity,
    definitions: definitions.byName,
    complain,
    onFailure,
    onChange: review,
  })
  const sender = createSender({
    cache,
    name,
    store,
    ledger,
    identity: () => identity,
    onAttempt(item) {
      post({ type: 'sending', key: item.record.key })
      noteAttempt(item)
    },
    onFailed(item, error) {
      post({ type: 'failed', key: item.record.key, error: packError(error) })
      noteAttempt(item, error)
    },
    onEnded(item, outcome) {
      item.isSentHere = true
      void end(item.record.key, outcome)
    },
  })
  let owner: string | undefined
  let isStarted = false
  let isSuspended = false

  function firstIdentity(): Identity {
    if (cache.session.user !== undefined) return clientIdentity(cache, store)
    return user ? optionIdentity(cache, store, user) : anonymousIdentity(store)
  }

  /** An attempt has begun, or has failed with `error`, in any tab. */
  function noteAttempt(item: Item | undefined, error?: Error): void {
    if (!item) return
    item.error = error ?? item.error
    item.delay = error ? delayLeftBy(error) : item.delay && 'unsure'
    review()
  }

  /** Lets the other tabs, and then this one, catch up with a change to the store. */
  function publish(change: Promise<unknown> | undefined): void {
    void change?.catch(onFailure).then(() => post({ type: 'changed' }))
    void change?.then(refresh, refresh)
  }

  async function refresh(): Promise<void> {
    if (!isStarted || signal.aborted) return
    noticeOwner()
    await ledger.refresh()
  }

  function noticeOwner(): boolean {
    const last = owner
    owner = identity.owner()
    if (owner && owner !== last) publish(identity.signIn(owner))
    return owner !== last
  }

  function isMine({ record, call }: Item): boolean {
    // A write made before the session is known has no owner yet, and is this tab's all the same.
    if (!identity.isLasting && call) return true
    return record.owner === owner && (!!call || !identity.isInDoubt?.())
  }

  /** Makes the cache, the list and the sender agree with the ledger and with who is signed in. */
  function review(): void {
    if (signal.aborted) return
    noticeOwner()
    const mine: Item[] = []
    for (const item of [...ledger.items.values()]) {
      if (isMine(item)) mine.push(item)
      else {
        sender.release(item)
        hide(cache, item)
      }
    }
    mine.sort((a, b) => a.rank - b.rank || 0)
    for (const item of mine) {
      if (item.definition) show(client, item, replays)
      else {
        const message = `The outbox holds a write named "${item.record.name}", which is not in mutations`
        item.error ??= new Error(message)
        complain(item.record.key, message)
      }
    }
    const line = mine.filter((item) => item.definition)
    line.forEach((item, place) => noteDelay(item, place === 0))
    const isDisplaced = ledger.isDisplaced() || !!identity.isInDoubt?.()
    const canSend = (item: Item): boolean =>
      !item.isMissing && !(isDisplaced && (identity.isLasting || item.position))
    sender.workOn(isStarted && !isSuspended ? line.find(canSend) : undefined)
    list.update(mine, isDisplaced ? displacement : undefined)
  }

  function end(key: string, outcome: Outcome): Promise<void> {
    // Before the record goes, so that no tab finds it missing and cannot tell why.
    post(endedMessage(key, outcome))
    return ledger.end(key, outcome)
  }

  function onMessage(message: OutboxMessage): void {
    if (message.type === 'ended') {
      const { key, success, error } = message
      void ledger.end(key, { success, error: error && unpackError(error) })
    } else if (message.type === 'failed') {
      noteAttempt(ledger.items.get(message.key), unpackError(message.error))
    } else if (message.type === 'sending') {
      noteAttempt(ledger.items.get(message.key))
    } else if (message.type === 'retry') sender.wake(true)
    else void refresh()
  }

  const courier: Courier = (definition, write) => {
    const replayed = replays.get(definition)
    if (replayed) {
      return new Promise((resolve, reject) => (replayed.replay = { write, resolve, reject }))
    }
    const writeName = definitions.nameOf(definition)
    if (writeName === undefined) return undefined
    return new Promise((resolve, reject) => {
      noticeOwner()
      if (!owner) throw new Error(`The write "${writeName}" needs a user, and nobody is signed in`)
      const { variables } = write
      const record = createRecord(writeName, owner, cache.session.user, variables)
      const call = { write, resolve, reject }
      const item: Item = { record, variables, definition, rank: Infinity, call }
      // Before any other tab can know of the write, so that its result comes back to this one.
      void sender.claim(item)
      ledger.add(item)
      publish(item.storing)
      review()
    })
  }

  function onSessionEnd(change: SessionChange): void {
    const items = [...ledger.items.values()]
    // Word of a clear may come after the next user's first writes, which are not to go with it.
    const doomed = items.filter((item) => !change.isHeard || isMine(item))
    const hasUser = cache.session.user !== undefined
    if (hasUser && change.ended.user === undefined) identity = clientIdentity(cache, store, change)
    // Their calls have been rejected, so the callbacks of the definitions take over.
    if (change.ended.user !== undefined) for (const item of items) item.call = undefined
    // First, as the page may be about to leave.
    publish(identity.signOut(change))
    if (identity.isLasting) {
      // The app may drop its user in the next statement, so the writes show again only later.
      if (noticeOwner()) review()
    } else for (const { record } of doomed) void end(record.key, { error: abortError() })
  }

  function onCancel(write: Write): void {
    const item = [...ledger.items.values()].find(({ call }) => call?.write === write)
    if (item) void end(item.record.key, { error: abortError() })
  }

  function suspend(): void {
    isSuspended = true
    sender.workOn(undefined)
    ledger.items.forEach(sender.release)
  }

  function resume(): void {
    isSuspended = false
    void refresh()
  }

  async function start(): Promise<void> {
    await identity.joining?.catch(onFailure)
    await abortable<void>(undefined, (resolve) => {
      void Promise.resolve(sharedOf(cache).restored).then(resolve)
      return after(RESTORE_PATIENCE, resolve)
    })
    isStarted = true
    await refresh()
  }

  const { onlineSource, focusSource } = cache.config
  const stops = [
    client.subscribe((event) => {
      const write = event.type === 'mutate-error' ? (event.mutation as Write) : undefined
      if (write?.signal?.aborted) onCancel(write)
      // Nothing announces a change of the `user` option, but a load is sure to follow one.
      else if (event.type === 'load' && isStarted && identity.owner() !== owner) review()
    }),
    () => writesOf(cache).couriers.delete(courier),
    onlineSource.subscribe(() => sender.wake()),
    // A tab that closes between storing a write and saying so has told nobody.
    onlineSource.subscribe(() => void refresh()),
    focusSource.subscribe(() => void refresh()),
  ]
  writesOf(cache).couriers.add(courier)
  onSessionChange(cache, onSessionEnd, signal)
  onPage(SUSPEND, suspend, signal)
  onPage(RESUME, resume, signal)

  return {
    ready: start(),
    retry() {
      identity.vouch?.()
      review()
      sender.wake(true)
      post({ type: 'retry' })
      void refresh()
    },
    async discard(key) {
      if (list.unsent().some((write) => write.key === key)) await end(key, { error: abortError() })
    },
    stop() {
      if (signal.aborted) return
      running.abort()
      stops.forEach((stop) => stop())
      suspend()
      for (const item of ledger.items.values()) {
        hide(cache, item)
        item.call?.reject(abortError())
      }
      list.update([])
      void Promise.all([...ledger.items.values()].map((item) => item.storing)).then(store.close)
    },
  }
}
