/** The encodings in which bytes that are valid UTF-8 can mean something else. */
const MULTI_BYTE = /^(utf|gb|big|euc|shift|iso-2)/

/** A body's text and, if some bytes had to be replaced, the encoding in which they are invalid. */
export type Decoded = [text: string, invalidIn?: string]

function tryDecode(chunks: Uint8Array[], encoding: string, fatal?: boolean): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal })
    // Streamed, because Node 20's one-shot path reads windows-1252 as Latin-1.
    return (
      chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join('') + decoder.decode()
    )
  } catch {
    return undefined
  }
}

/** A Content-Type's `charset`, as the MIME Sniffing standard reads parameters: the first counts. */
function charsetOf(contentType: string): string | undefined {
  const PARAMETER = /;\s*([^;=]*)=(?:"((?:\\.|[^"])*)[^;]*|([^;,]+))/g
  for (const [, name, quoted, bare] of contentType.matchAll(PARAMETER)) {
    if (/^charset$/i.test(name!)) return bare ?? quoted!.replace(/\\(.)/g, '$1')
  }
}

/** The encoding that a byte-order mark names, else the declared one, else UTF-8. */
export function encodingOf(chunks: Uint8Array[], contentType: string): string {
  const [first, second, third] = chunks.slice(0, 3).flatMap((chunk) => [...chunk.subarray(0, 3)])
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  try {
    return new TextDecoder(charsetOf(contentType)).encoding
  } catch {
    return 'utf-8' // A charset that nobody knows.
  }
}

/** Turns a body's chunks, none of them empty, into text. */
export function decode(chunks: Uint8Array[], contentType: string, isJson: boolean): Decoded {
  const encoding = encodingOf(chunks, contentType)
  // Many servers declare Latin-1 by default, and send JSON as UTF-8 all the same.
  const likeliest = isJson && !MULTI_BYTE.test(encoding) ? 'utf-8' : encoding
  const text = tryDecode(chunks, likeliest, true) ?? tryDecode(chunks, encoding, true)
  return text === undefined ? [tryDecode(chunks, encoding)!, encoding] : [text]
}
