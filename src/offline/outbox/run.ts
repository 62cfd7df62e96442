// Joins the parts of an outbox to the client, the page and the other tabs.

import { abortable, abortError, addPlugin, after, expected, ignore, isSure } from '../../cache'
import { baseUrlOf, cacheOf, type Client } from '../../client'
import { addWritePlugin, holdRefetches, type Write, type WritePlugin } from '../../writes'
import { onSessionChange, sharedOf, type SessionChange } from '../common'
import { holdData } from '../opening'
import { onPage, RESUME, SUSPEND } from '../page'
import { createComplain } from '../problems'
import { delayLeftBy } from './attempt'
import type { Definitions } from './definitions'
import { hide, writesShowing, type Replays } from './item'
import { createLedger } from './ledger'
import { createLine } from './line'
import type { Outcome } from './messages'
import { createOwnership } from './ownership'
import { createRecord, type Address } from './record'
import { openRelay } from './relay'
import { createSender } from './sender'
import type { OutboxStore } from './store'
import type { Outbox } from './types'
import type { UnsentList } from './unsent'

/** How long stored writes wait for `persist`, so that `update.all` finds the restored entries. */
const RESTORE_PATIENCE = 3000
/** How long data waits for stored writes. Less than a first load waits for `persist`. */
const HOLD_PATIENCE = 1500

interface Setup {
  name: string
  store: OutboxStore
  definitions: Definitions
  list: UnsentList
}

/** Resolves when `waiting` does, or after `patience`. */
function atMost(patience: number, waiting: Promise<void> | undefined): Promise<void> {
  return abortable<void>(undefined, (resolve) => {
    void Promise.resolve(waiting).then(resolve)
    return after(patience, resolve)
  })
}

/** Starts an outbox in a browser. */
export function runOutbox(
  client: Client,
  { name, store, definitions, list }: Setup,
): Omit<Outbox, 'unsent' | 'subscribe'> {
  const cache = cacheOf(client)
  const running = new AbortController()
  const { signal } = running
  const complain = createComplain(cache)
  const onFailure = (cause: unknown): void =>
    complain('store', 'The outbox is full or blocked: writes wait in memory only', cause)
  const replays: Replays = new WeakMap()
  const baseUrl = baseUrlOf(cache)
  const ownership = createOwnership(cache, store)
  const ledger = createLedger({
    cache,
    store,
    ownership,
    definitions: definitions.byName,
    complain,
    onFailure,
    onChange: review,
    onStored: () => publish(Promise.resolve()),
  })
  const sender = createSender({
    cache,
    name,
    store,
    ledger,
    ownership,
    onAttempt({ record: { key } }, error) {
      relay.attempted(key, error)
      noteAttempt(key, error)
    },
    onEnded(item, outcome) {
      item.isSentHere = true
      void end(item.record.key, outcome)
    },
  })
  const relay = openRelay(
    name,
    {
      changed: () => void refresh(),
      retried: () => sender.wake(true),
      attempted: noteAttempt,
      ended: (key, outcome) => void ledger.end(key, outcome),
    },
    signal,
  )
  const address = (): Address => ({ owner: ownership.owner()!, baseUrl })
  const maySend = (): boolean => isStarted && !isSuspended
  const mayReplay = (): boolean => isStarted
  const lineUp = createLine({
    client,
    ledger,
    ownership,
    replays,
    sender,
    list,
    complain,
    mayReplay,
    maySend,
  })
  let isStarted = false
  let isSuspended = false
  /** The owner whose writes `open` has last shown, and the one whom the store was last told of. */
  let opened: string | undefined
  let claimed: string | undefined
  let turns = 0
  let onReady!: () => void
  const ready = new Promise<void>((resolve) => (onReady = resolve))

  /** An attempt has begun, or has failed with `error`, in any tab. */
  function noteAttempt(key: string, error?: Error): void {
    const item = ledger.items.get(key)
    if (!item) return
    for (const write of error ? [] : writesShowing(item)) write.sentTick = ++cache.clock
    item.error = error ?? item.error
    item.delay = error ? delayLeftBy(error) : item.delay && 'unsure'
    if (error && item.delay === 'unsure' && item.call) {
      item.call.write.resultSince = item.record.createdAt
    }
    review()
  }

  /** Lets the other tabs, and then this one, catch up with a change to the store. */
  function publish(change: Promise<unknown> | undefined): void {
    void change?.catch(onFailure).then(relay.changed)
    void change?.then(refresh, refresh)
  }

  async function refresh(): Promise<void> {
    if (!isStarted || signal.aborted) return
    await ledger.refresh()
  }

  function review(): void {
    if (signal.aborted) return
    lineUp()
  }

  function end(key: string, outcome: Outcome): Promise<void> {
    // Before the record goes, so that no tab finds it missing and cannot tell why.
    relay.ended(key, outcome)
    return ledger.end(key, outcome)
  }

  const transport: WritePlugin['transport'] = (definition, write) => {
    const replayed = replays.get(definition)
    if (replayed) {
      return new Promise((resolve, reject) => (replayed.replay = { write, resolve, reject }))
    }
    const writeName = definitions.nameOf(definition)
    if (writeName === undefined) return undefined
    return new Promise((resolve, reject) => {
      const { variables } = write
      const owner = ownership.ownerOfNew(write)
      const record = createRecord(writeName, { owner, baseUrl }, variables, store.copy)
      const call = { write, resolve, reject, actor: cache.actor }
      const item = ledger.add({ record, variables, definition, call })
      // Its session is ending, and a review follows.
      if (write.session !== cache.session) return
      // Before any other tab can know of the write, so that its result comes back to this one.
      void sender.claim(item)
      review()
    })
  }

  function onSessionEnd(change: SessionChange): void {
    for (const item of ledger.items.values()) {
      if (ownership.passesOn(item, change.ended)) ledger.readdress(item, address())
      // Its call has been rejected, so the callbacks of the definition take over.
      item.call = undefined
    }
    // First, as the page may be about to leave.
    publish(ownership.signIn(change))
    claimed = ownership.owner()
    if (change.ended.status === 'pending') void open()
    opened = claimed
    sender.onUser()
    // The same user's writes show again once everything has heard that the session is over.
    if (change.ended.user === cache.session.user && ownership.owner())
      void Promise.resolve().then(review)
    else review()
  }

  function onUser(): void {
    const { session } = cache
    if (isSure(session)) {
      const unnamed = [...ledger.items.values()].filter(({ record }) => ownership.isUnnamed(record))
      for (const item of unnamed) ledger.readdress(item, address())
      if (ownership.owner() !== claimed || ledger.isDisplaced()) publish(ownership.signIn())
      claimed = ownership.owner()
    }
    // Their stored data is about to come, which must not show without their writes.
    if (session.status !== 'pending' && ownership.owner() !== opened) void open()
    sender.onUser()
  }

  function onCancel(write: Write): void {
    const item = [...ledger.items.values()].find(({ call }) => call?.write === write)
    if (item) void end(item.record.key, { error: abortError() })
  }

  function onConnectivity(): void {
    if (!onlineSource.get()) return sender.doubtUser()
    // The refetches of a reconnect wait for the writes, or their replies would hide those for a moment.
    for (const item of ledger.items.values()) writesShowing(item).forEach(holdRefetches)
    sender.wake()
  }

  function suspend(): void {
    isSuspended = true
    sender.doubtUser()
    sender.workOn(undefined)
    ledger.items.forEach(sender.release)
  }

  function resume(): void {
    isSuspended = false
    void refresh()
  }

  /** Shows the owner's stored writes, in one step with the data that they edit. */
  async function open(signedIn?: Promise<unknown>): Promise<void> {
    const turn = ++turns
    opened = ownership.owner()
    isStarted = false
    review()
    const listed = Promise.resolve(signedIn).catch(ignore).then(ledger.refresh)
    const restored = listed.then(() => atMost(RESTORE_PATIENCE, sharedOf(cache).restored))
    let hasAllData = false
    const mayShow = listed.then(async () => {
      if (![...ledger.items.values()].some(({ record }) => ownership.owns(record))) return
      await restored
      hasAllData = true
    })
    await holdData(cache, atMost(HOLD_PATIENCE, mayShow), () => {
      if (turn === turns) isStarted = hasAllData
      review()
    })
    await restored
    if (turn === turns) isStarted = true
    await refresh()
    if (isStarted && cache.session.status !== 'pending') onReady()
  }

  const { onlineSource, focusSource } = cache.config
  const stops = [
    client.subscribe((event) => {
      const write = event.type === 'mutate-error' ? (event.mutation as Write) : undefined
      if (write?.signal?.aborted) onCancel(write)
    }),
    addPlugin(cache, { onUser }),
    addWritePlugin(cache, { transport }),
    onlineSource.subscribe(onConnectivity),
    // A tab that closes between storing a write and saying so has told nobody.
    onlineSource.subscribe(() => void refresh()),
    focusSource.subscribe(() => void refresh()),
    focusSource.subscribe(() => focusSource.get() || sender.doubtUser()),
  ]
  onSessionChange(cache, onSessionEnd, signal)
  onPage(SUSPEND, suspend, signal)
  onPage(RESUME, resume, signal)

  const signedIn = ownership.signIn()
  publish(signedIn)
  void open(signedIn)

  return {
    ready,
    retry(key?: string) {
      const item = ledger.items.get(key!)
      if (item?.doubt && ownership.doubtAbout(item.record)) ledger.readdress(item, address())
      review()
      sender.wake(true)
      relay.retried()
      void refresh()
    },
    async discard(key) {
      if (list.unsent().some((write) => write.key === key)) await end(key, { error: abortError() })
    },
    stop() {
      if (signal.aborted) return
      running.abort()
      onReady()
      stops.forEach((stop) => stop())
      suspend()
      // The writes stay stored, so this is no failure to report.
      const error = abortError()
      expected.add(error)
      for (const item of ledger.lastFirst()) {
        hide(cache, item)
        item.call?.reject(error)
      }
      list.update([])
      void Promise.all([...ledger.items.values()].map((item) => item.storing)).then(store.close)
    },
  }
}
