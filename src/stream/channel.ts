import { actAs, isOpen, report, tellOfFailure, toError, type Cache, type Session } from '../cache'
import { cacheOf, followedStreams, type Client } from '../client'
import type { HttpOptions } from '../http'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { Hub } from './hub'
import { callBack, callbackOf, listens, type StreamSubscriber } from './subscribers'
import { stayConnected, type Keeper } from './reconnect'
import { isRepeat, type Sightings } from './repeats'
import { SendQueue } from './send-queue'
import type { Cursor, Source } from './source'
import type { MessageInfo, StreamStatus } from './types'

/** A stream from its start, across reconnections. Data from one run never shows in another. */
export interface Run {
  readonly cursor: Cursor
  hasOpened?: boolean
  latest?: { data: unknown }
}

const hubOf = /* @__PURE__ */ lazyWeakMap((cache: Cache) => {
  const hub = new Hub<Channel>()
  followedStreams.set(cache, (status) =>
    [...hub.channels].flatMap(([id, channel]) =>
      channel.status === status && channel.updatesCache ? id : [],
    ),
  )
  return hub
})

/** The channel with this id, if there is one. */
export function findChannel(client: Client, id: string): Channel | undefined {
  return hubOf(cacheOf(client)).channels.get(id)
}

/** One stream, shared by its subscribers: when it connects, stops and starts over. */
export class Channel implements Keeper {
  readonly subscribers = new Set<StreamSubscriber>()
  status: StreamStatus = 'connecting'
  error: Error | undefined = undefined
  run: Run = { cursor: {} }
  private readonly cache: Cache
  private session: Session
  /** Set from the first attempt to connect until the stream stops. */
  private controller: AbortController | undefined = undefined
  private readonly queue = new SendQueue()
  private readonly sightings: Sightings = new Map()
  /** The entries that its messages have changed or invalidated. */
  private fed: WeakSet<object> | undefined = undefined
  private isDelivering = false
  private messageCount = 0
  private unsubscribe: (() => void) | undefined = undefined

  constructor(
    private readonly client: Client,
    private readonly firstSource: Source,
  ) {
    this.cache = cacheOf(client)
    this.session = this.cache.session
  }

  /** The source as its longest-standing subscriber last gave it. */
  get source(): Source {
    const [subscriber] = this.subscribers
    return subscriber?.source ?? this.firstSource
  }

  /** Whether it is connected or trying to be. */
  get isActive(): boolean {
    return this.status === 'connecting' || this.status === 'open' || this.status === 'reconnecting'
  }

  /** Whether a new connection carries on from the last, rather than repeats it. */
  get isFeed(): boolean {
    return this.source.kind === 'read' || !!this.source.options.retry
  }

  /** Whether it has an `onMessage` for its messages. */
  get updatesCache(): boolean {
    return [...this.subscribers].some(listens)
  }

  /** Whether the client was cleared while this channel had no subscriber, and so did not hear of it. */
  get hasMissedClear(): boolean {
    return this.session !== this.cache.session
  }

  /** Enters the hub. Unless it has a subscriber by the end of the tick, it leaves again. */
  wake(): void {
    if (this.unsubscribe) return
    hubOf(this.cache).channels.set(this.source.id, this)
    this.unsubscribe = this.client.subscribe((event) => {
      if (event.type === 'clear') this.clear(this.cache.session.reload)
      else if (this.isDelivering && 'entry' in event) (this.fed ??= new WeakSet()).add(event.entry)
    })
    if (this.hasMissedClear) this.clear()
    this.reviewSoon()
  }

  /** Removes a subscriber. The connection closes only at the review, so StrictMode's remount keeps it. */
  leave(subscriber: StreamSubscriber): void {
    this.subscribers.delete(subscriber)
    if (!this.subscribers.size) this.reviewSoon()
  }

  /** Sends a message or queues it, and says whether it did. */
  readonly send = (message: unknown): boolean => {
    const { toFrame } = this.firstSource
    if (!toFrame) throw new TypeError('Only a websocket() stream can send')
    return this.queue.send(toFrame(message, this.cache.config as HttpOptions), this.isActive)
  }

  /** Connects anew. A feed that has not finished keeps its data and its place. */
  reconnect(): void {
    if (this.status === 'done' || !this.isFeed) return this.startOver()
    for (const subscriber of this.subscribers) subscriber.recover()
    this.restart()
  }

  /** Connects anew, with no data. */
  startOver(): void {
    this.forget()
    this.restart()
  }

  cancel(): void {
    if (this.isActive) this.stop('idle')
  }

  /** Shows subscribers the status and their data as they are now. */
  publish(): void {
    for (const subscriber of [...this.subscribers]) subscriber.publish()
  }

  onOpen(socket: WebSocket | undefined): void {
    const { cache, client, send, run, controller, fed } = this
    const isReconnect = !!run.hasOpened
    run.hasOpened = true
    // A new connection may replay what the last one sent.
    this.sightings.clear()
    // row 2 ── drop ── the server sends row 3 ── open
    // With no event id to resume from, only a refetch brings that row.
    if (fed && !run.cursor.id) void client.invalidate((entry) => fed.has(entry))
    this.queue.socket = socket
    // Before the queue, so that it can sign in or subscribe first.
    callBack(cache, () => callbackOf(this.subscribers, 'onOpen')?.({ client, send, isReconnect }))
    if (controller !== this.controller) return
    this.queue.flush()
    this.setStatus('open')
  }

  onMessage(message: unknown, info: MessageInfo): void {
    const { cache, client, send, run } = this
    run.latest = { data: message }
    for (const subscriber of this.subscribers) subscriber.fold(message, info)
    hubOf(cache).publishSoon(this)

    const subscribers = [...this.subscribers]
    const count = ++this.messageCount
    const push = {
      channel: this.source.id,
      isRepeat: (before: unknown, after: unknown) => isRepeat(this.sightings, count, before, after),
    }
    this.isDelivering = true
    actAs(cache, { session: this.session, push }, () => {
      callBack(cache, () =>
        callbackOf(this.subscribers, 'onMessage')?.(message, { ...info, client, send }),
      )
      for (const subscriber of subscribers) {
        // A callback may have signed out, and then the message is not for those that follow.
        if (run === this.run) callBack(cache, () => subscriber.options?.onMessage?.(message, info))
      }
    })
    this.isDelivering = false
  }

  onDrop(): void {
    this.queue.socket = undefined
    this.setStatus('reconnecting')
  }

  private reviewSoon(): void {
    void Promise.resolve().then(() => {
      if (!this.subscribers.size) this.sleep()
      else if (this.isActive && !this.controller) this.start()
    })
  }

  private start(): void {
    if (!isOpen(this.session)) return this.stop('idle')
    const { signal } = (this.controller = new AbortController())
    stayConnected(this.cache, this.run.cursor, signal, this).then(
      () => signal.aborted || this.stop('done'),
      (thrown: unknown) => signal.aborted || this.stop('error', toError(thrown)),
    )
  }

  private restart(): void {
    this.disconnect()
    this.setStatus('connecting')
    this.reviewSoon()
  }

  private stop(status: 'idle' | 'done' | 'error', error?: Error): void {
    this.disconnect()
    this.queue.clear()
    this.setStatus(status, error)
    if (error) tellOfFailure(this.cache, () => report(this.cache, error, { kind: 'read' }))
  }

  /** Leaves the hub. A subscriber hidden by `<Activity>` may wake it, to find it as it is left here. */
  private sleep(): void {
    if (!this.unsubscribe) return
    this.unsubscribe()
    this.unsubscribe = undefined
    hubOf(this.cache).channels.delete(this.source.id)
    this.queue.clear()
    if (!this.controller) return
    this.disconnect()
    if (!this.isFeed && this.source.kind === 'replay') this.forget()
    this.setStatus(this.mayRepeat ? 'connecting' : 'idle')
  }

  /** Sign-out: nothing that was received or queued before it survives. */
  private clear(reload = true): void {
    this.session = this.cache.session
    this.fed = undefined
    this.queue.clear()
    this.forget()
    const isUnsent = this.isActive && !this.controller
    if (reload && (this.mayRepeat || isUnsent)) this.restart()
    else this.stop('idle')
  }

  /** Whether it may be opened again without being asked. */
  private get mayRepeat(): boolean {
    return this.isFeed || this.source.kind === 'replay'
  }

  private forget(): void {
    this.run = { cursor: {} }
    for (const subscriber of this.subscribers) subscriber.reset()
  }

  private disconnect(): void {
    const { controller } = this
    this.controller = this.queue.socket = undefined
    controller?.abort()
  }

  private setStatus(status: StreamStatus, error?: Error): void {
    this.status = status
    this.error = error
    this.publish()
  }
}
