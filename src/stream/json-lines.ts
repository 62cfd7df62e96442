import { decode, encodingOf, ParseError, type Exchange } from '../http'
import type { Body } from './body'
import { LineSplitter, type Line } from './lines'

/** A decoded line, and its number from 1. */
export interface TextLine {
  text: string
  number: number
}

/** A body's lines, a chunk's worth at a time, in the encoding that a plain reply would be read in. */
export async function* jsonLinesOf(
  { chunks, contentType }: Body,
  limit: number,
  exchange: Exchange,
): AsyncGenerator<Iterable<TextLine>> {
  const splitter = new LineSplitter('json', limit, exchange)
  let reader: Reader | undefined
  let head = new Uint8Array()
  for await (let chunk of chunks) {
    if (!reader) {
      chunk = head = join(head, chunk)
      if (mayBeHalfAMark(head)) continue
      reader = readerOf(encodingOf([head], contentType), exchange)
    }
    yield reader.decode(splitter.split(reader.prepare(chunk)))
  }
  if (!reader) {
    reader = readerOf(encodingOf([head], contentType), exchange)
    yield reader.decode(splitter.split(reader.prepare(head)))
  }
  yield reader.decode(splitter.split(reader.prepare()))
  yield reader.decode([splitter.finish()])
}

/** How the bytes of one encoding become lines of text. */
interface Reader {
  /** A chunk in a form in which the byte 10 ends a line. With none, what was held back. */
  prepare(chunk?: Uint8Array): Uint8Array
  decode(lines: Iterable<Line>): Iterable<TextLine>
}

function readerOf(encoding: string, { label }: Exchange): Reader {
  // In UTF-16 the byte 10 is half of many characters, so it is turned into UTF-8 first.
  const wide = encoding.startsWith('utf-16') && new TextDecoder(encoding, { fatal: true })
  const utf8 = (wide || encoding === 'utf-8') && new TextDecoder('utf-8', { fatal: true })
  const invalid = (place = ''): ParseError =>
    new ParseError(`${label}: the reply is not valid ${encoding}${place}; check its charset`)

  function textOf(bytes: Uint8Array): string | undefined {
    if (!utf8) {
      const [text, invalidIn] = decode([bytes], `;charset=${encoding}`, true)
      return invalidIn ? undefined : text
    }
    try {
      return utf8.decode(bytes)
    } catch {
      return undefined
    }
  }

  return {
    prepare(chunk) {
      if (!wide) return chunk ?? new Uint8Array()
      try {
        return new TextEncoder().encode(wide.decode(chunk, { stream: !!chunk }))
      } catch {
        throw invalid()
      }
    },
    *decode(lines) {
      for (const { bytes, number } of lines) {
        const text = textOf(bytes)
        if (text === undefined) throw invalid(` on line ${number}`)
        yield { text, number }
      }
    },
  }
}

/** Whether more bytes are needed to tell if these begin with a byte-order mark. */
function mayBeHalfAMark(head: Uint8Array): boolean {
  return !head.length || (head.length < 3 && head[0]! >= 0xef)
}

function join(first: Uint8Array, second: Uint8Array): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(first.length + second.length)
  joined.set(first)
  joined.set(second, first.length)
  return joined
}
