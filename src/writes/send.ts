// A write's way from its call to its reply: through a plug-in or a queue, unless it is cancelled,
// its session ends or a later call takes its place.

import { abortError, ignore, toError } from '../cache/errors'
import type { Cache } from '../cache/model'
import type { Session } from '../cache/session'
import { abortable } from '../cache/timers'
import { canonical, locate } from '../http'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Mutation } from './definition'
import { deliver, namesRecord, requestOf, type WriteRequest } from './deliver'
import { settleLayers } from './layers'
import type { Ending } from './outcome'
import { enqueue, flushAll, type Place, type Turn } from './queues'
import { closeWrite, writesOf, type Write } from './state'

/** A write on its way. */
export interface Sending extends Turn {
  readonly write: Write
  request?: WriteRequest | undefined
  /** The queue that it is in, be that its definition's or its URL's. */
  queueName?: string | undefined
  place?: Place
  /** The earlier writes whose place it has taken. Each waits to be told how this one ends. */
  replaced: { id: number; tell(ending: Ending): void }[]
  /** Set if a later write has taken its place: how that one has ended. */
  inherited?: Promise<Ending>
}

/** What to call when a session ends. They share a listener, as Node warns of more than ten. */
const waitsOf = /* @__PURE__ */ lazyWeakMap(({ signal }: Session) => {
  const waits = new Set<() => void>()
  signal.addEventListener('abort', () => waits.forEach((end) => end()))
  return waits
})

/** The queue of a write, if it has one. */
function queueOf(
  cache: Cache,
  { queue }: Mutation<unknown>,
  { write, request }: Sending,
): string | undefined {
  if (write.queue !== undefined) return `name ${write.queue}`
  if (queue === false || !request || !namesRecord(request)) return undefined
  return `url ${canonical(locate(cache.config as object, request).href)}`
}

/** Begins to deliver a write. `cancel` aborts its signal. The promise says how that ended. */
export function send(
  cache: Cache,
  definition: Mutation<unknown>,
  write: Write,
  caller: unknown,
  cancel: (reason: unknown) => void,
): [Sending, Promise<Ending>] {
  const { session, variables, isReplay } = write
  let sending!: Sending
  let isSent = false
  let giveTurn = ignore
  let ownSignal: AbortSignal | undefined
  const onAbort = (): void => {
    // One from `AbortSignal.timeout` is a failure, which the request itself throws.
    const reason: unknown = ownSignal!.reason
    if ((reason as Error | undefined)?.name !== 'TimeoutError') cancel(reason)
  }
  const makeRequest = (): void => {
    sending.request = requestOf(definition, variables)
    write.isRead = sending.request?.isRead
    write.meta ??= sending.request?.meta
    ownSignal?.removeEventListener('abort', onAbort)
    ownSignal = sending.request?.signal
    ownSignal?.addEventListener('abort', onAbort)
    if (ownSignal?.aborted) onAbort()
  }

  const delivery = abortable<unknown>(undefined, (resolve, reject) => {
    const onCancel = (): void => reject(abortError(write.signal))
    write.signal?.addEventListener('abort', onCancel)
    const sendHere = async (): Promise<unknown> => {
      isSent = true
      // In a named queue it is made at its turn, and so can use what an earlier write has brought.
      if (write.queue !== undefined) makeRequest()
      return deliver(cache, definition, write, sending.request)
    }
    sending = {
      write,
      caller,
      variables,
      debounce: isReplay ? undefined : definition.debounce,
      replaced: [],
      handOver() {
        let handed: Promise<unknown> | undefined
        for (const { transport } of writesOf(cache).plugins)
          handed ??= transport?.(definition, write)
        if (handed && sending.queueName) write.turn = new Promise((give) => (giveTurn = give))
        return (write.isKept = !!handed?.then(resolve, reject))
      },
      send: () => (write.isKept ? giveTurn() : void sendHere().then(resolve, reject)),
      giveWayTo(later) {
        sending.inherited = new Promise((tell) => {
          const { replaced } = later as Sending
          ;(later as Sending).replaced = [...replaced, ...sending.replaced, { id: write.id, tell }]
        })
        sending.replaced = []
        // The later one's update stands for both, so long typing piles up no layers.
        closeWrite(cache, write)
        settleLayers(cache, write, 'refused')
        resolve(undefined)
      },
    }
    try {
      if (!isReplay) {
        if (sending.debounce === undefined) flushAll(session)
        if (write.queue === undefined || sending.debounce !== undefined) makeRequest()
        sending.queueName = queueOf(cache, definition, sending)
      }
      // Its own `optimistic` may have cancelled it or signed out, and its signal may have aborted before.
      if (write.signal?.aborted || write.isClosed) throw abortError(write.signal)
      if (sending.queueName) sending.place = enqueue(cache, session, sending.queueName, sending)
      else if (sending.debounce !== undefined)
        throw new TypeError('debounce needs a queue, unless the write is a PUT, PATCH or DELETE')
      else if (!sending.handOver()) sending.send()
    } catch (thrown) {
      reject(thrown)
    }
    const disown = (): void => {
      // The outbox keeps what was typed for its user. A request that is on its way runs to its end,
      // so that it is not lost, but a download need not. For the rest only the wait is over.
      if (!isSent && !write.isKept) sending.handOver()
      if (write.isRead && (session.isAsked || session.user !== undefined)) cancel(abortError())
      reject(abortError())
    }
    const waits = waitsOf(session).add(disown)
    return () => {
      waits.delete(disown)
      giveTurn()
      ownSignal?.removeEventListener('abort', onAbort)
      // At once: after a sign-out, no flush may find it and hand it to the next user's outbox.
      if (!isSent) sending.place?.leave()
    }
  })
  const ending = delivery.then(
    (result): Ending => ({ result, request: sending.request }),
    (thrown: unknown): Ending => ({
      error: toError(thrown),
      request: sending.request,
      isCancelled: write.signal?.aborted,
    }),
  )
  return [sending, ending]
}
