import { NetworkError, ParseError } from './errors'
import type { Exchange } from './types'
import { pairsOf } from './url'

/** One header of a reply, by its name in lower case. A mock's may be a plain object, or missing. */
export function headerOf({ headers }: Response, name: string): string | null {
  const value = headers?.get
    ? headers.get(name)
    : pairsOf(headers).find(([own]) => own.toLowerCase() === name)?.[1]
  return value == null ? null : `${value}`
}

/** Whether a reply's body can go into a new Response. Expo's `fetch` streams; its Response cannot. */
export function canRewrap({ body }: Response): boolean {
  return !!body?.getReader && 'body' in Object(globalThis.Response?.prototype)
}

/** Awaits one step of reading a body. */
async function unbroken<T>(step: Promise<T>, { label }: Exchange): Promise<T> {
  try {
    return await step
  } catch (cause) {
    throw new NetworkError(`${label}: the reply was cut off`, { cause })
  }
}

/** The text of a reply that has no stream: React Native's, or a mock with only a working `json()`. */
async function readWhole(response: Response, exchange: Exchange): Promise<string> {
  const text = await unbroken(response.text?.(), exchange)
  if (text || response.bodyUsed) return text
  try {
    return JSON.stringify(await response.json()) ?? ''
  } catch {
    return '' // As a real `json()` throws for an empty body, so may a mock's.
  }
}

/** Turns a body's chunks into text, one at a time. A call with no chunk ends the body. */
export function createDecoder(
  { label }: Exchange,
  charset = 'utf-8',
): (chunk?: Uint8Array) => string {
  let decoder: TextDecoder | undefined
  return (chunk) => {
    try {
      decoder ??= new TextDecoder(charset, { fatal: true })
      // Streamed, because Node 20's one-shot path reads windows-1252 as Latin-1.
      return decoder.decode(chunk, { stream: !!chunk })
    } catch (cause) {
      throw new ParseError(`${label}: the reply is not valid ${charset}; check its charset`, {
        cause,
      })
    }
  }
}

/** Throws if a reply is too large. The failed attempt's abort closes it. */
function checkSize(size: number, { config, label }: Exchange, defaultLimit = 128 * 2 ** 20): void {
  const limit = config.maxResponseBytes ?? defaultLimit
  if (size > limit) {
    throw new ParseError(`${label}: the reply is larger than maxResponseBytes (${limit})`)
  }
}

/** A body as text, read no further than `maxResponseBytes`. */
export async function readText(
  response: Response,
  exchange: Exchange,
  charset?: string,
): Promise<string> {
  checkSize(Number(headerOf(response, 'content-length')), exchange)
  const reader = response.body?.getReader?.()
  if (!reader) {
    const text = await readWhole(response, exchange)
    checkSize(text.length, exchange)
    // React Native's `text()` keeps a byte-order mark.
    return text.replace(/^\ufeff/, '')
  }

  const decode = createDecoder(exchange, charset)
  let text = ''
  let size = 0
  for (let chunk; (chunk = (await unbroken(reader.read(), exchange)).value);) {
    checkSize((size += chunk.length), exchange)
    text += decode(chunk)
  }
  return text + decode()
}

/** A body as a Blob or an ArrayBuffer; `null` if it is empty. */
export async function readBinary(
  response: Response,
  exchange: Exchange,
  as: 'blob' | 'arrayBuffer',
): Promise<Blob | ArrayBuffer | null> {
  const { onProgress } = exchange
  let size = 0
  // A Blob can lie on the disk, and so has no limit.
  const check = (bytes: number): unknown => as === 'blob' || checkSize(bytes, exchange, 2 ** 30)
  check(Number(headerOf(response, 'content-length')))
  if (canRewrap(response) && (onProgress || as !== 'blob')) {
    onProgress?.()
    const watcher = new TransformStream({
      transform(chunk: Uint8Array, controller) {
        check((size += chunk.length))
        onProgress?.()
        controller.enqueue(chunk)
      },
    })
    response = new Response(response.body!.pipeThrough(watcher), { headers: response.headers })
  }
  // A stream that the limit has broken must not count as cut off.
  const binary = await unbroken<Blob | ArrayBuffer>(response[as](), exchange).finally(() =>
    check(size),
  )
  check((size = (binary as Blob).size ?? (binary as ArrayBuffer).byteLength))
  return size ? binary : null
}
