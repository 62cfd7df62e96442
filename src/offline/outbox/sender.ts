// Every tab works on the first write in line and on no other, under that write's own lock. So
// writes go in order and from one tab, and a tab that closes hands over by letting go.

import { abortable, after, guard, toError, type Cache } from '../../cache'
import { requestLock } from '../lock'
import { attemptWrite, delayAfter } from './attempt'
import type { Item } from './item'
import type { Ledger } from './ledger'
import type { Outcome } from './messages'
import type { Ownership } from './ownership'
import { isRecord } from './record'
import type { OutboxStore } from './store'

/** How long an attempt may hold up the line. It doubles when it runs out, so a long upload fits. */
const FIRST_TIMEOUT = 30_000

/** What a sender is made with. */
export interface SenderOptions {
  cache: Cache
  name: string
  store: OutboxStore
  ledger: Ledger
  ownership: Ownership
  /** An attempt has begun, or has failed with `error`. */
  onAttempt(item: Item, error?: Error): void
  onEnded(item: Item, outcome: Outcome): void
}

/** Sends writes, one at a time. */
export interface Sender {
  /** Asks for the right to send a write, unless this tab has done so. */
  claim(item: Item): Promise<void>
  /** Gives that right up. */
  release(item: Item): void
  /** Works on `item` from now on, and on nothing else. */
  workOn(item: Item | undefined): void
  /** Cuts short the wait before the next attempt. With `isForced`, even when offline. */
  wake(isForced?: boolean): void
}

/** Makes a sender with nothing to do. */
export function createSender(options: SenderOptions): Sender {
  const { cache, name, store, ledger, ownership, onAttempt, onEnded } = options
  let job:
    { item: Item; controller: AbortController; isWoken?: boolean; isForced?: boolean } | undefined
  let endWait: (() => void) | undefined

  const isOnline = (): boolean => guard(cache, () => cache.config.onlineSource.get()) !== false

  const claim: Sender['claim'] = (item) =>
    (item.lock ??= requestLock(`${name}:write:${item.record.key}`)).granted

  const release: Sender['release'] = (item) => {
    item.lock?.release()
    item.lock = undefined
  }

  const wait = (ms: number, signal: AbortSignal): Promise<void> =>
    abortable(signal, (resolve) => {
      endWait = resolve
      return after(ms, resolve)
    })

  async function carry(own: NonNullable<typeof job>): Promise<void> {
    const { item } = own
    const { signal } = own.controller
    const definition = item.definition!
    const isOwnerPresent = (): boolean => ownership.owns(item.record)
    await item.storing
    if (signal.aborted) return
    await claim(item)

    let timeout = FIRST_TIMEOUT
    for (let attempt = 1; !signal.aborted; attempt++) {
      while (!isOnline() && !own.isForced) await wait(Infinity, signal)
      own.isWoken = own.isForced = false
      // The stored copy of a File outlasts the one on the user's disk.
      const stored = item.position && (await store.get(item.position).catch(() => undefined))
      // Another tab may have sent this write, stored an earlier one, or signed someone else in.
      await ledger.refresh()
      if (signal.aborted) return
      const record = isRecord(stored) && stored.key === item.record.key ? stored : item.record
      onAttempt(item)
      try {
        const outcome = await attemptWrite(
          cache,
          definition,
          record,
          signal,
          isOwnerPresent,
          timeout,
        )
        return onEnded(item, outcome)
      } catch (thrown) {
        if (signal.aborted) return
        const error = toError(thrown)
        if (error.name === 'TimeoutError') timeout *= 2
        onAttempt(item, error)
        // attempt ── sign-in and retry() ── 401
        if (!own.isWoken) await wait(delayAfter(cache, definition, error, attempt), signal)
      }
    }
  }

  return {
    claim,
    release,
    workOn(item) {
      if (item === job?.item) return
      const last = job
      const own = (job = item && { item, controller: new AbortController() })
      last?.controller.abort()
      // An ended write's lock is released once its record is gone.
      if (last && !last.item.call && ledger.items.has(last.item.record.key)) release(last.item)
      // Only an aborted wait rejects.
      if (own) carry(own).catch(() => {})
    },
    wake(isForced) {
      if (job) Object.assign(job, { isWoken: true, isForced: job.isForced || isForced })
      endWait?.()
    },
  }
}
