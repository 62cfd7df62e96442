import type { Frame } from './source'

/** The most messages that wait for a socket to open. */
const MAX_QUEUED = 1000
/** With this many bytes unsent, here or in the socket's own buffer, no further message is taken. */
const MAX_UNSENT_BYTES = 64 * 2 ** 20

/** A socket's outgoing messages, which wait while it is not open. */
export class SendQueue {
  /** Set from when the socket opens. */
  socket: WebSocket | undefined = undefined
  private frames: Frame[] = []
  private bytes = 0

  /** Sends a frame or, with `mayWait`, queues it. Says whether it did. */
  send(frame: Frame, mayWait: boolean): boolean {
    const socket = this.openSocket
    if ((socket ? socket.bufferedAmount : this.bytes) >= MAX_UNSENT_BYTES) return false
    if (socket) socket.send(frame)
    else if (mayWait && this.frames.length < MAX_QUEUED) {
      this.frames.push(frame)
      this.bytes += sizeOf(frame)
    } else return false
    return true
  }

  /** Sends what has waited, unless the socket has closed again. */
  flush(): void {
    const socket = this.openSocket
    if (!socket) return
    for (const frame of this.frames) socket.send(frame)
    this.clear()
  }

  clear(): void {
    this.frames = []
    this.bytes = 0
  }

  private get openSocket(): WebSocket | undefined {
    const { socket } = this
    return socket && socket.readyState === socket.OPEN ? socket : undefined
  }
}

function sizeOf(frame: Frame): number {
  if (typeof frame === 'string') return new TextEncoder().encode(frame).length
  return (frame as Blob).size ?? (frame as ArrayBuffer).byteLength
}
