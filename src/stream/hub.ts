import { after } from '../cache'

/** A hidden tab gets no animation frames, so a timer stands in. */
const WAIT_FOR_FRAME = 100
const FRAME_LENGTH = 16

/** The streams of one client. */
export class Hub<Channel extends { publish(): void }> {
  /** The streams that have a subscriber, or lost their last one in this tick. */
  readonly channels = new Map<string, Channel>()
  private readonly unpublished = new Set<Channel>()

  /** Has a channel's subscribers told at the next frame, in one render with those of any other. */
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

function onNextFrame(callback: () => void): void {
  const run = (): void => {
    stopTimer()
    if (frame !== undefined) globalThis.cancelAnimationFrame?.(frame)
    callback()
  }
  const frame = globalThis.requestAnimationFrame?.(run)
  const stopTimer = after(frame === undefined ? FRAME_LENGTH : WAIT_FOR_FRAME, run, true)
}
