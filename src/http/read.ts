import { decode, type Decoded } from './decode'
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

/** A body as it came: in chunks, or as text where the platform has no streams. */
export type RawBody = Uint8Array[] | string

/** A body, read no further than `maxResponseBytes`. The failed attempt's abort closes it. */
export async function readRaw(response: Response, exchange: Exchange): Promise<RawBody> {
  const DEFAULT_MAX_BYTES = 128 * 2 ** 20
  const limit = exchange.config.maxResponseBytes ?? DEFAULT_MAX_BYTES
  const checkSize = (size: number): void => {
    if (size > limit) {
      throw new ParseError(
        `${exchange.label}: the reply is larger than maxResponseBytes (${limit})`,
      )
    }
  }
  checkSize(Number(headerOf(response, 'content-length')))

  const reader = globalThis.TextDecoder && response.body?.getReader?.()
  if (!reader) {
    const text = await readWhole(response, exchange)
    checkSize(text.length)
    return text
  }

  const chunks: Uint8Array[] = []
  let size = 0
  for (let chunk; (chunk = (await unbroken(reader.read(), exchange)).value);) {
    checkSize((size += chunk.length))
    if (chunk.length) chunks.push(chunk)
  }
  return chunks
}

/** A reply's body as text. */
export function textFrom(raw: RawBody, response: Response, isJson: boolean): Decoded {
  return typeof raw === 'string'
    ? [raw.replace(/^\ufeff/, '')]
    : decode(raw, headerOf(response, 'content-type') ?? '', isJson)
}

/** A body as a Blob or an ArrayBuffer; `null` if it is empty. */
export async function readBinary(
  response: Response,
  exchange: Exchange,
  as: 'blob' | 'arrayBuffer',
): Promise<Blob | ArrayBuffer | null> {
  const { onProgress } = exchange
  if (onProgress && canRewrap(response) && globalThis.TransformStream) {
    onProgress()
    const watcher = new TransformStream({
      transform(chunk, controller) {
        onProgress()
        controller.enqueue(chunk)
      },
    })
    response = new Response(response.body!.pipeThrough(watcher), { headers: response.headers })
  }
  const binary = await unbroken<Blob | ArrayBuffer>(response[as](), exchange)
  return ((binary as Blob).size ?? (binary as ArrayBuffer).byteLength) ? binary : null
}
