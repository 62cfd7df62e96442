// When a write is sent. It waits out its `debounce`, and then for the earlier writes of its queue.

import type { Cache } from '../cache/model'
import { isHidden } from '../cache/notify'
import type { Session } from '../cache/session'
import { READ_TIMEOUT } from '../client/attempt'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { after } from '../shared/timer'
import { isPageHiding, isPageLeaving } from './page-exit'
import { supersedes, type Content } from './supersedes'

/** A write, as its queue sees it. */
export interface Turn extends Content {
  readonly debounce: number | undefined
  /** Lets a plug-in deliver the write. Says if one does. */
  handOver(): boolean
  /** Sends it, or lets that plug-in do so. */
  send(): void
  /** Hears that it will not be sent, as `later` holds all that it does. */
  giveWayTo(later: Turn): void
}

interface Queue {
  /** The writes whose `debounce` is not over, oldest first. */
  readonly debounced: Set<Turn>
  /** The writes that are due, oldest first, and whether each has been sent. */
  readonly line: Map<Turn, boolean>
  /** The unsent writes with a `debounce`, unless one with none has come since and may rely on them. */
  readonly replaceable: Set<Turn>
  /** What stops the timer of each write in line that a plug-in delivers. */
  readonly stopHolding: Map<Turn, () => void>
  /** Set once the page has been left, when nothing can wait any more. */
  isLeft?: boolean
  stopWaiting?: () => void
  close(): void
}

/** A write's hold on its place. */
export interface Place {
  /** Ends the queue's `debounce` now. */
  flush(): void
  /** Lets the next write go. */
  leave(): void
}

const queuesOf = /* @__PURE__ */ lazyWeakMap<Session, Map<string, Queue>>(() => new Map())

/** The queues whose `debounce` is running. */
const waitingIn = /* @__PURE__ */ lazyWeakMap<Session, Set<Queue>>(() => new Set())

/** Ends every `debounce`. What was typed must set out before a "Publish" or a "Sign out" does. */
export function flushAll(session: Session): void {
  waitingIn(session).forEach(flush)
}

/** Puts a write at the end of a queue. It may be sent before this returns. */
export function enqueue(cache: Cache, session: Session, name: string, turn: Turn): Place {
  const queue = queuesOf(session).get(name) ?? openQueue(queuesOf(session), name)
  const { debounce } = turn
  const replaced =
    debounce === undefined ? [] : [...queue.replaceable].filter((one) => supersedes(turn, one))
  queue.debounced.add(turn)
  if (debounce === undefined) queue.replaceable.clear()
  else queue.replaceable.add(turn)
  for (const earlier of replaced) earlier.giveWayTo(turn)

  if (debounce === undefined || isPageHiding()) flush(queue)
  else waitForPause(cache, session, queue, debounce)
  return {
    flush: () => queue.debounced.has(turn) && flush(queue),
    leave() {
      if (!remove(queue, turn)) return
      // A little later, so that an `onSuccess` can pass a new version to the next request.
      void Promise.resolve().then(() => advance(queue))
    },
  }
}

function openQueue(queues: Map<string, Queue>, name: string): Queue {
  const types = ['pagehide', 'pageshow']
  const onTransition = ({ type }: Event): void => {
    queue.isLeft = type === 'pagehide'
    if (queue.isLeft) flush(queue)
  }
  const queue: Queue = {
    debounced: new Set(),
    line: new Map(),
    replaceable: new Set(),
    stopHolding: new Map(),
    close() {
      queues.delete(name)
      for (const type of types) globalThis.removeEventListener?.(type, onTransition)
    },
  }
  for (const type of types) globalThis.addEventListener?.(type, onTransition)
  queues.set(name, queue)
  return queue
}

function waitForPause(cache: Cache, session: Session, queue: Queue, ms: number): void {
  queue.stopWaiting?.()
  const waiting = waitingIn(session).add(queue)
  const stops = [
    () => waiting.delete(queue),
    after(ms, () => flush(queue)),
    // A hidden page may be ended without notice. It may also come back, so the order still holds.
    cache.config.focusSource.subscribe(() => isHidden(cache) && flush(queue)),
  ]
  queue.stopWaiting = () => stops.splice(0).forEach((stop) => stop())
}

function flush(queue: Queue): void {
  queue.stopWaiting?.()
  for (const turn of queue.debounced) {
    const isHandedOver = turn.handOver()
    if (!queue.debounced.delete(turn)) continue
    queue.line.set(turn, false)
    if (isHandedOver) holdBriefly(queue, turn)
  }
  advance(queue)
}

/** A plug-in may keep a write for days. It holds its place only as long as a write that hangs would. */
function holdBriefly(queue: Queue, turn: Turn): void {
  const giveUp = (): void => {
    turn.send()
    remove(queue, turn)
    advance(queue)
  }
  queue.replaceable.delete(turn)
  queue.stopHolding.set(turn, after(READ_TIMEOUT, giveUp, true))
}

/** Sends the first write in line. As the page is left it sends them all, or they would be lost. */
function advance(queue: Queue): void {
  for (const [turn, isSent] of queue.line) {
    if (!isSent) {
      queue.line.set(turn, true)
      queue.replaceable.delete(turn)
      turn.send()
    }
    if (!queue.isLeft && !isPageLeaving()) return
  }
}

/** Takes a write out of its queue, and says if it was there. */
function remove(queue: Queue, turn: Turn): boolean {
  const { debounced, line, replaceable, stopHolding } = queue
  if (!debounced.delete(turn) && !line.delete(turn)) return false
  replaceable.delete(turn)
  stopHolding.get(turn)?.()
  stopHolding.delete(turn)
  if (!debounced.size) queue.stopWaiting?.()
  if (!debounced.size && !line.size) queue.close()
  return true
}
