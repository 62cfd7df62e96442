import type { Frame, Transmit } from './source'

/** The most messages that wait for a socket to open. */
const MAX_QUEUED = 1000

/** A socket's outgoing messages, which wait while it is not open. */
export class SendQueue {
  /** Set while the socket is open. */
  transmit: Transmit | undefined = undefined
  private frames: Frame[] = []

  /** Sends a frame or, with `mayWait`, queues it. Says whether it did. */
  send(frame: Frame, mayWait: boolean): boolean {
    if (this.transmit?.(frame)) return true
    const isQueued = mayWait && this.frames.length < MAX_QUEUED
    if (isQueued) this.frames.push(frame)
    return isQueued
  }

  /** Sends what has waited. What the socket does not take waits on. */
  flush(): void {
    this.frames = this.frames.filter((frame) => !this.transmit?.(frame))
  }

  clear(): void {
    this.frames = []
  }
}
