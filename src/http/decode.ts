import { ParseError } from './errors'

/** The encodings in which bytes that are valid UTF-8 can mean something else. */
const MULTI_BYTE = /^(utf-16|gb|big5|euc|shift|iso-2022)/

function tryDecode(bytes: Uint8Array, encoding: string, fatal: boolean): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal })
    // Streamed, because Node 20's one-shot path reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch {
    return undefined
  }
}

/** The encoding that a byte-order mark names, else the declared one, else UTF-8. */
function encodingOf([first, second, third]: Uint8Array, contentType: string): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  try {
    return new TextDecoder(/charset\s*=\s*"?([\w:-]+)/i.exec(contentType)?.[1]).encoding
  } catch {
    return 'utf-8' // A charset that nobody knows.
  }
}

/** A body's text. In JSON, bytes that are invalid in its encoding are an error. */
export function decode(
  bytes: Uint8Array,
  contentType: string,
  isJson: boolean,
  label: string | undefined,
): string {
  const encoding = encodingOf(bytes, contentType)
  // Many servers declare Latin-1 by default, and send JSON as UTF-8 all the same.
  const asUtf8 = isJson && !MULTI_BYTE.test(encoding) ? tryDecode(bytes, 'utf-8', true) : undefined
  const text = asUtf8 ?? tryDecode(bytes, encoding, isJson)
  if (text !== undefined) return text
  throw new ParseError(`${label}: the reply is not valid ${encoding}; check its charset`)
}
