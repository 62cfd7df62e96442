// Every tab works on the first write in line and on no other, under that write's own lock. So
// writes go in order and from one tab, and a tab that closes hands over by letting go.

import {
  abortable,
  after,
  guard,
  ignore,
  isHidden,
  isSure,
  statusOf,
  toError,
  type Cache,
} from '../../cache'
import { userWatches } from '../../client'
import { isUnanswered, ParseError } from '../../http'
import { requestLock } from '../lock'
import { attemptWrite, delayAfter, mayPass } from './attempt'
import type { Item } from './item'
import type { Ledger } from './ledger'
import type { Outcome } from './messages'
import type { Ownership } from './ownership'
import { isRecord, type WriteRecord } from './record'
import type { OutboxStore, Tally } from './store'

/** How long an attempt may hold up the line. It doubles when it runs out, so a long upload fits. */
const FIRST_TIMEOUT = 30_000

/** How often a write is tried, unasked, that fails in a way which may never pass: with a 500, say. */
const MOST_FAULTS = 3

/** The work on one write. */
interface Job {
  readonly item: Item
  readonly controller: AbortController
  /** Set by a reconnect or by `retry()`, until the next attempt. */
  isWoken?: boolean
  /** The same, by `retry()` alone. */
  isForced?: boolean
}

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
  /** Cuts short the wait before the next attempt. With `isForced`, even offline or for an unsure user. */
  wake(isForced?: boolean): void
  /** The page has been away, so the user may have changed unseen. */
  doubtUser(): void
  /** More is known of the user. */
  onUser(): void
}

/** Makes a sender with nothing to do. */
export function createSender(options: SenderOptions): Sender {
  const { cache, name, store, ledger, ownership, onAttempt, onEnded } = options
  let job: Job | undefined
  /** Whether time has passed in which a cookie may have changed unseen. */
  let mustAsk = false
  let endAsking: (() => void) | undefined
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

  /** Resolves when the session knows its user. A client that can ask keeps trying by itself. */
  async function confirmUser(signal: AbortSignal): Promise<void> {
    if (isSure(cache.session) && (mustAsk || ledger.isDisplaced()))
      void userWatches.get(cache)?.ask()
    while (!isSure(cache.session)) {
      await abortable<void>(signal, (resolve) => {
        endAsking = resolve
        return ignore
      })
    }
    mustAsk = isHidden(cache)
  }

  async function carry(own: Job): Promise<void> {
    const { item } = own
    const { signal } = own.controller
    const definition = item.definition!
    const isOwnerPresent = (): boolean => ownership.owns(item.record) && isSure(cache.session)
    const pause = (ms: number): Promise<void> => {
      mustAsk = true
      return wait(ms, signal)
    }
    await item.storing
    await item.call?.write.turn
    if (signal.aborted) return
    await claim(item)

    let timeout = FIRST_TIMEOUT
    let tally: Tally = {}
    for (let attempt = 1; !signal.aborted; attempt++) {
      while (!isOnline() && !own.isForced) await pause(Infinity)
      // The stored copy of a File outlasts the one on the user's disk.
      const stored = item.isStored ? await store.get(item.position).catch(ignore) : undefined
      if (attempt === 1) tally = stored?.tally ?? tally
      if (tally.unanswered && !item.error) onAttempt(item, new ParseError(tally.unanswered))
      const isSpent = item.isTried && tally.faults! >= MOST_FAULTS
      while (tally.unanswered ? !own.isForced : isSpent && !own.isWoken) await pause(Infinity)
      // Another tab may have sent this write, stored an earlier one, or signed someone else in.
      await ledger.refresh()
      await confirmUser(signal)
      if (signal.aborted) return
      // Only now, or a `retry()` made while the user was unknown would be good for two attempts.
      own.isWoken = own.isForced = false

      const isStoredCopy = isRecord(stored?.record) && stored.record.key === item.record.key
      const record = isStoredCopy ? (stored.record as WriteRecord) : item.record
      item.isTried = true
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
        // Some servers answer 403 for an expired session. Then the write waits for its user.
        if (outcome.error && statusOf(outcome.error) === 403) {
          mustAsk = true
          await confirmUser(signal)
          if (signal.aborted) return
        }
        return onEnded(item, outcome)
      } catch (thrown) {
        if (signal.aborted) return
        const error = toError(thrown)
        if (error.name === 'TimeoutError') timeout *= 2
        if (!mayPass(error) && isOnline()) {
          tally = isUnanswered(error)
            ? { unanswered: error.message }
            : { faults: (tally.faults ?? 0) + 1 }
          if (item.isStored) await store.putTally(item.position, tally).catch(ignore)
        }
        if (signal.aborted) return
        onAttempt(item, error)
        mustAsk = true
        // attempt ── sign-in and retry() ── 401
        if (!own.isWoken) await pause(delayAfter(cache, definition, error, attempt))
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
      // No attempt is made until the user is known, and that question has a backoff of its own.
      if (job && isForced && !isSure(cache.session)) void userWatches.get(cache)?.ask()
      endWait?.()
    },
    doubtUser: () => void (mustAsk = true),
    onUser: () => endAsking?.(),
  }
}
