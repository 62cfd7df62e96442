import type { Exchange } from '../http'
import { checkSize } from './payload'

const LF = 10
const CR = 13

/** A line without its ending. Its bytes hold only until the next line is asked for. */
export interface Line {
  bytes: Uint8Array
  /** Counts from 1. */
  number: number
}

/** Cuts bytes into lines, wherever their chunks were split. No line is longer than `limit`. */
export class LineSplitter {
  private buffer = new Uint8Array(1024)
  private size = 0
  private count = 0
  private followsCr = false

  /** In an event stream a lone CR ends a line too. */
  constructor(
    private readonly format: 'events' | 'json',
    private readonly limit: number,
    private readonly exchange: Exchange,
  ) {}

  /** The lines that `chunk` completes. */
  *split(chunk: Uint8Array): Generator<Line> {
    const endsAtCr = this.format === 'events'
    let start = 0
    for (let end = 0; end < chunk.length; end++) {
      const byte = chunk[end]
      const completesCrLf = this.followsCr && byte === LF
      this.followsCr = endsAtCr && byte === CR
      if (byte !== LF && !this.followsCr) continue
      if (!completesCrLf) {
        this.append(chunk.subarray(start, end))
        yield this.finish()
      }
      start = end + 1
    }
    this.append(chunk.subarray(start))
  }

  /** Ends the line under way. */
  finish(): Line {
    const bytes = this.buffer.subarray(0, this.size)
    this.size = 0
    return { bytes, number: ++this.count }
  }

  private append(bytes: Uint8Array): void {
    const size = this.size + bytes.length
    checkSize(size, this.limit, this.exchange)
    if (size > this.buffer.length) {
      const larger = new Uint8Array(Math.min(size * 2, this.limit))
      larger.set(this.buffer)
      this.buffer = larger
    }
    this.buffer.set(bytes, this.size)
    this.size = size
  }
}
