import { createDecoder, type Exchange } from '../http'
import { checkSize, checkTextSize } from './payload'

/**
 * Returns a function that gives the lines which a chunk completes, wherever the chunks were cut.
 * With no chunk it gives the last line. None is larger than `limit`.
 */
export function createLineReader(
  ending: RegExp,
  limit: number,
  exchange: Exchange,
): (chunk?: Uint8Array) => Generator<string> {
  const decode = createDecoder(exchange)
  let rest = ''
  let endedAtCr = false
  return function* (chunk) {
    const text = decode(chunk)
    // A CRLF may be cut in two.
    const lines = (endedAtCr ? text.replace(/^\n/, '') : text).split(ending)
    lines[0] = rest + lines[0]!
    rest = chunk ? lines.pop()! : ''
    if (text) endedAtCr = !rest && text.endsWith('\r')
    for (const line of lines) {
      checkTextSize(line, limit, exchange)
      yield line
    }
    // By its length alone, since counting the bytes of a growing line would be quadratic.
    checkSize(rest.length, limit, exchange)
  }
}
