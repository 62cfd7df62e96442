import { ParseError, type Exchange } from '../http'
import { checkSize } from './payload'

const LF = 10
const CR = 13

/** A line without its ending, and how many bytes it took. */
export interface Line {
  text: string
  size: number
}

/** Cuts UTF-8 into lines, wherever its chunks were split. It holds no more than `limit` bytes. */
export class LineSplitter {
  private readonly decoder: TextDecoder
  private text = ''
  private size = 0
  private isFirstLine = true
  private followsCr = false

  /** In an event stream a lone CR ends a line and invalid bytes are replaced. In JSON, neither. */
  constructor(
    private readonly format: 'events' | 'json',
    private readonly limit: number,
    private readonly exchange: Exchange,
  ) {
    // Left to itself, the decoder would drop a byte-order mark from every line.
    this.decoder = new TextDecoder('utf-8', { fatal: format === 'json', ignoreBOM: true })
  }

  /** The lines that `chunk` completes. */
  *split(chunk: Uint8Array): Generator<Line> {
    const endsAtCr = this.format === 'events'
    let start = 0
    for (let end = 0; end < chunk.length; end++) {
      const byte = chunk[end]
      const completesCrLf = this.followsCr && byte === LF
      this.followsCr = endsAtCr && byte === CR
      if (byte !== LF && !this.followsCr) continue
      if (!completesCrLf) yield this.finish(chunk.subarray(start, end))
      start = end + 1
    }
    this.append(chunk.subarray(start), true)
  }

  /** Ends the line under way. */
  finish(bytes: Uint8Array = new Uint8Array()): Line {
    this.append(bytes, false)
    const text = this.isFirstLine ? this.text.replace(/^\ufeff/, '') : this.text
    const line = { text, size: this.size }
    this.text = ''
    this.size = 0
    this.isFirstLine = false
    return line
  }

  private append(bytes: Uint8Array, hasMore: boolean): void {
    checkSize((this.size += bytes.length), this.limit, this.exchange)
    try {
      this.text += this.decoder.decode(bytes, { stream: hasMore })
    } catch (cause) {
      throw new ParseError(`${this.exchange.label}: the reply is not valid utf-8`, { cause })
    }
  }
}
