import { after, cacheOf, type Cache, type Client } from '../client'
import type { Channel } from './channel'

/** A hidden tab gets no animation frames, so a timer stands in. */
const WAIT_FOR_FRAME = 100
const FRAME_LENGTH = 16

/** The hub hangs on the client's cache, which knows nothing of it. */
type Host = Cache & { streams?: Hub }

/** The streams of one client. */
export class Hub {
  /** The streams that have a reader, or lost their last one in this tick. */
  readonly channels = new Map<string, Channel>()
  private readonly unpublished = new Set<Channel>()

  /** Has a channel's readers told at the next frame, in one render with those of any other. */
  publishSoon(channel: Channel): void {
    if (!this.unpublished.size) onNextFrame(() => this.publish())
    this.unpublished.add(channel)
  }

  private publish(): void {
    const channels = [...this.unpublished]
    this.unpublished.clear()
    for (const channel of channels) channel.publish()
  }
}

/** A client's hub, made if need be. */
export function hubOf(client: Client): Hub {
  return ((cacheOf(client) as Host).streams ??= new Hub())
}

/** The channel with this id, if there is one. It changes nothing, so a render may call it. */
export function findChannel(client: Client, id: string): Channel | undefined {
  return (cacheOf(client) as Host).streams?.channels.get(id)
}

function onNextFrame(callback: () => void): void {
  const run = (): void => {
    stopTimer()
    if (frame !== undefined) globalThis.cancelAnimationFrame?.(frame)
    callback()
  }
  const frame = globalThis.requestAnimationFrame?.(run)
  const stopTimer = after(frame === undefined ? FRAME_LENGTH : WAIT_FOR_FRAME, run, true)
}
