// One unsent write as this tab knows it, and how it shows in the cache.

import { abortError, type Actor, type Cache } from '../../cache'
import type { Client } from '../../client'
import {
  announce,
  closeWrite,
  delayWrite,
  mutate,
  settleLayers,
  type AdaptedMutation,
  type Delay,
  type Mutation,
  type Write,
} from '../../writes'
import { NetworkError } from '../../http'
import type { Lock } from '../lock'
import { sharedOf } from '../common'
import type { Outcome } from './messages'
import type { WriteRecord } from './record'

/** A call of `mutate` that waits for a write's delivery. */
export interface Call {
  readonly write: Write
  /** The code that made it, if that was another write's callback. */
  readonly actor?: Actor | undefined
  resolve(result: unknown): void
  reject(error: Error): void
}

/** An unsent write. */
export interface Item {
  readonly record: WriteRecord
  readonly variables: unknown
  /** Missing when the app no longer knows the record's name. */
  readonly definition: Mutation<unknown> | undefined
  /** Its place in line, and its key in the store. */
  position: number
  isStored?: boolean
  /** Whether it has been tried since this page opened. */
  isTried?: boolean
  /** Resolves when storing it has worked or failed. */
  storing?: Promise<void>
  /** The app's own call, if the write was made in this tab. */
  call?: Call
  /** A call made only to show the write, where the app's is elsewhere or shows it no more. */
  replay?: Call
  /** Whoever holds it may send the write. The tab that made the write asks first. */
  lock?: Lock
  /** Whether this tab delivered it. */
  isSentHere?: boolean
  /** Whether it has left the store, and word of how it ended is awaited. */
  isMissing?: boolean
  /** What its last attempt, in any tab, has left it as. */
  delay?: Delay
  error?: Error
  /** Why it is listed without its variables, and not sent: it may be someone else's. */
  doubt?: Error
}

/** The definitions that replay an item. The outbox tells them from new writes by this. */
export type Replays = WeakMap<Mutation<unknown>, Item>

/** Shows an item's optimistic edits, unless they are showing. */
export function show(client: Client, item: Item, replays: Replays): void {
  const { definition } = item
  if (!definition || writesShowing(item).length) return
  // Callbacks run once: for the app's own call if that is still there, else where the write is sent.
  const once =
    <Args extends unknown[]>(callback?: (...args: Args) => unknown) =>
    (...args: Args): unknown =>
      !item.call && item.isSentHere && callback?.(...args)
  const copy: AdaptedMutation = {
    name: item.record.name,
    ...definition,
    isReplay: true,
    onSuccess: once(definition.onSuccess),
    onError: once(definition.onError),
    onSettled: once(definition.onSettled),
  }
  replays.set(copy, item)
  // `mutate` has reported a failure before it rejects.
  mutate(client, copy, item.variables).catch(() => {})

  // An earlier attempt may have got through, so the data under the edits may include the write.
  const write = item.replay?.write
  write?.edited.forEach((entry) => write.overlapped.add(entry))
  if (!write) return
  write.sentTick = write.id
  write.resultSince = item.record.createdAt
}

/** The writes that show an item's optimistic updates. */
export function writesShowing({ call, replay }: Item): Write[] {
  return [call, replay].flatMap((each) => (each && !each.write.isClosed ? each.write : []))
}

/** Tells the cache whether an item may have been applied. Only the first in line is ever sent. */
export function noteDelay(cache: Cache, item: Item, isFirst: boolean): void {
  for (const write of writesShowing(item)) {
    // It may have been first, and sent, before this tab heard of an earlier one.
    const behind = item.isTried ? (item.delay ?? 'unsure') : 'unapplied'
    const delay = isFirst ? (item.delay ?? (write.delay && 'unsure')) : behind
    if (delay) delayWrite(cache, write, delay)
  }
}

/** Takes an item's optimistic edits away, without ending the app's call. */
export function hide(cache: Cache, item: Item): void {
  for (const write of writesShowing(item)) {
    closeWrite(cache, write)
    settleLayers(cache, write, 'unknown')
    announce(cache, { type: 'mutate-error', mutation: write, error: abortError() })
  }
  item.replay = undefined
}

/** Ends the calls that wait for an item. `mutate` then confirms or rolls back, and calls back. */
export function settle(cache: Cache, item: Item, { success, error }: Outcome): void {
  // A write that was given up on, or whose end is unknown, is no failure for other tabs to report.
  if (!success && (!error || error.name === 'AbortError')) hide(cache, item)
  const { deliveredElsewhere } = sharedOf(cache)
  for (const call of [item.call, item.replay]) {
    if (!call) continue
    if (!item.isSentHere) deliveredElsewhere.add(call.write)
    if (success) call.resolve(success.result)
    else
      call.reject(
        error ?? new NetworkError('The write has left the outbox, with no word of how it ended'),
      )
  }
}
