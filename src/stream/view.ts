import { report, share, toError } from '../cache'
import { cacheOf, type Client } from '../client'
import { Tracker } from '../reading'
import { wallTime } from '../shared/clock'
import { Channel, findChannel, type Run } from './channel'
import type { Fold, StreamSubscriber } from './subscribers'
import type { Source } from './source'
import type { MessageInfo, StreamResult, UseStreamOptions } from './types'

const MOST_MISSES = 5
/** A view that has lasted longer is part of no tight loop. */
const BRIEF = 1000

/** What one hook's views share. */
interface Succession {
  /** The one on screen. */
  shown?: StreamView
}

/** The state for a new hook. */
export function createSuccession(): Succession {
  return {}
}

/**
 * One hook's view of one stream. Making one and reading it change nothing else, so React may throw
 * a render away; it becomes a subscriber when it is committed.
 */
export class StreamView
  extends Tracker<StreamResult<unknown, unknown>>
  implements StreamSubscriber
{
  /** The channel that it reads, or last read. */
  private channel: Channel | undefined = undefined
  private isReading = false
  /** Up to date with every message; `undefined` before the first. */
  folded: Fold | undefined = undefined
  /** `folded` as of the last frame. */
  private shown: Fold | undefined = undefined
  /** The run that `folded` belonged to when this view stopped reading. */
  private leftRun: Run | undefined = undefined
  private initial: { given: unknown; stable: unknown } | undefined = undefined
  private listener: (() => void) | undefined = undefined
  private readonly madeAt = wallTime()
  /** Whether its result has changed since its last commit. */
  private hasNews = false
  /** How many views in a row have given way in the very render that was to show their news. */
  private readonly misses: number
  /** Set if that is too many. The view then opens nothing. */
  private readonly failure: Error | undefined = undefined

  constructor(
    private readonly client: Client,
    /** The source and options that it was made with, then those last committed. The id is fixed. */
    public source: Source | undefined,
    public options: UseStreamOptions | undefined,
    private readonly succession: Succession,
  ) {
    super()
    const last = succession.shown
    // message ── render, with another `new Date()` ── new connection ── message ...
    const isMiss = !!source && last?.hasNews && wallTime() - last.madeAt < BRIEF
    this.misses = isMiss ? last.misses + 1 : 0
    if (this.misses < MOST_MISSES) return
    this.failure = new TypeError('A stream changes on each render: keep its params in state')
    this.source = undefined
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener
    return () => {
      this.listener = undefined
      this.leftRun = this.channel?.run
      this.isReading = false
      this.channel?.leave(this)
    }
  }

  // Not only while reading: a child's effect runs before that begins, and a clean-up after it ends.
  private readonly send = (message: unknown): boolean => this.open()?.send(message) ?? false

  private readonly reconnect = (): void => {
    if (this.isReading) this.channel!.reconnect()
  }

  private readonly cancel = (): void => {
    if (this.isReading) this.channel!.cancel()
  }

  /** The result now. With `asServed`, as a server renders it. */
  read(options: UseStreamOptions | undefined, asServed?: boolean): StreamResult<unknown, unknown> {
    const found = asServed ? undefined : this.find()
    const channel = found?.hasMissedClear ? undefined : found
    const fold = channel && (this.isReading ? this.shown : this.inherit(channel, options))
    const error = this.failure ?? fold?.error ?? channel?.error
    return this.present({
      status: error ? 'error' : (channel?.status ?? (this.source ? 'connecting' : 'idle')),
      data: fold ? fold.data : this.stabilize(options?.initial),
      error,
      send: this.send,
      reconnect: this.reconnect,
      cancel: this.cancel,
    } as StreamResult<unknown, unknown>)
  }

  /** Takes the source and options of a render that reached the screen, and starts to read. */
  commit(source: Source | undefined, options: UseStreamOptions | undefined): void {
    this.succession.shown = this
    if (this.failure) return
    this.source = source
    this.options = options
    this.hasNews = false
    const channel = this.isReading ? undefined : this.open()
    if (!channel) return
    this.folded = this.inherit(channel, options)
    this.isReading = true
    channel.subscribers.add(this)
    this.publish()
  }

  /** Takes in a message. After `reduce` has thrown it takes no more, as its data would be wrong. */
  fold(message: unknown, info: MessageInfo): void {
    const { folded, options } = this
    if (folded?.error) return
    const data = folded ? folded.data : options?.initial
    try {
      this.folded = { data: options?.reduce ? options.reduce(data, message, info) : message }
    } catch (thrown) {
      this.folded = { data, error: toError(thrown) }
      report(cacheOf(this.client), thrown, { kind: 'callback' })
    }
  }

  /** Goes on from the data that it had when `reduce` threw. */
  recover(): void {
    this.folded &&= { data: this.folded.data }
  }

  reset(): void {
    this.folded = undefined
  }

  publish(): void {
    const { result } = this
    this.shown = this.folded
    this.listener?.()
    this.hasNews ||= this.result !== result
  }

  /** The channel that it reads or would read, if that exists. */
  private find(): Channel | undefined {
    return this.source && (findChannel(this.client, this.source.id) ?? this.channel)
  }

  /** The channel that it reads or would read, made or woken if need be. */
  private open(): Channel | undefined {
    if (!this.source) return undefined
    const channel = this.find() ?? new Channel(this.client, this.source)
    channel.wake()
    // old subscriber leaves ── new subscriber comes ── end of tick
    // The connection is still there, but of use only to a subscriber that needs nothing it has missed.
    const isTakingOver = channel !== this.channel && !channel.subscribers.size
    if (isTakingOver && (this.options?.reduce || !channel.isFeed || !channel.isActive)) {
      channel.startOver()
    }
    return (this.channel = channel)
  }

  /** What it starts from on joining: no message is kept but the latest, so at best a twin's data. */
  private inherit(channel: Channel, options: UseStreamOptions | undefined): Fold | undefined {
    if (!options?.reduce) return channel.run.latest
    for (const { options: other, folded } of channel.subscribers) {
      const isTwin =
        other?.reduce === options.reduce &&
        Object.is(share(other.initial, options.initial), other.initial)
      if (isTwin) return folded
    }
    return this.leftRun === channel.run ? this.folded : undefined
  }

  /** An inline `initial` keeps its identity for as long as its value. */
  private stabilize(given: unknown): unknown {
    if (!this.initial || !Object.is(this.initial.given, given)) {
      this.initial = { given, stable: share(this.initial?.stable, given) }
    }
    return this.initial.stable
  }
}
