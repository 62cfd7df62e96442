import { decode } from './decode'
import { HttpError, NetworkError, ParseError } from './errors'
import { methodOf, send } from './send'
import type { Exchange, HttpRequest } from './types'

const DEFAULT_MAX_BYTES = 128 * 2 ** 20

/** Awaits one step of reading a body. */
async function unbroken<T>(step: Promise<T>, { label }: Exchange): Promise<T> {
  try {
    return await step
  } catch (cause) {
    throw new NetworkError(`${label}: the reply was cut off`, { cause })
  }
}

/** A body's text, read no further than `maxResponseBytes`. */
async function readText(response: Response, exchange: Exchange, isJson: boolean): Promise<string> {
  const { label, config } = exchange
  const limit = config.maxResponseBytes ?? DEFAULT_MAX_BYTES
  const header = (name: string): string => response.headers?.get(name) ?? ''
  const canDecode = typeof TextDecoder === 'function'
  const reader = canDecode ? response.body?.getReader?.() : undefined
  const checkSize = (size: number): void => {
    if (!(size > limit)) return
    reader?.cancel().catch(() => {})
    throw new ParseError(`${label}: the reply is larger than maxResponseBytes (${limit})`)
  }
  checkSize(+header('content-length'))

  let bytes: Uint8Array
  if (reader) {
    const chunks: Uint8Array[] = []
    let size = 0
    for (let chunk; (chunk = (await unbroken(reader.read(), exchange)).value);) {
      checkSize((size += chunk.length))
      chunks.push(chunk)
    }
    bytes = new Uint8Array(size)
    for (const chunk of chunks.reverse()) bytes.set(chunk, (size -= chunk.length))
  } else if (canDecode && response.arrayBuffer) {
    // React Native has no body streams.
    bytes = new Uint8Array(await unbroken(response.arrayBuffer(), exchange))
    checkSize(bytes.length)
  } else {
    // Older Hermes has no TextDecoder, and a hand-written mock may have nothing but json().
    const text = response.text
      ? await unbroken(response.text(), exchange)
      : JSON.stringify((await response.json()) ?? null)
    checkSize(text.length)
    return text
  }
  return decode(bytes, header('content-type'), isJson, label)
}

/** A JSON body's value. With `orText`, a body that is not JSON is given as text. */
async function readJson(response: Response, exchange: Exchange, orText: boolean): Promise<unknown> {
  const text = await readText(response, exchange, true)
  try {
    return text ? (exchange.config.parse ?? JSON.parse)(text) : null
  } catch (cause) {
    if (orText) return text
    const found = /^\s*</.test(text)
      ? 'an HTML page or XML'
      : text.includes('\0')
        ? 'binary data or unmarked UTF-16'
        : `other text (${(cause as Error)?.message})`
    throw new ParseError(`${exchange.label}: expected JSON, got ${found}`, { cause })
  }
}

/** Throws the `HttpError` of a reply that is not a success. */
export async function refuse(response: Response, url: string, exchange: Exchange): Promise<never> {
  const { status, headers } = response
  const describe = (body?: unknown): HttpError => {
    const { detail, message, title } = Object(body) as Record<string, unknown>
    const reason = [detail, message, title].find((text) => text && typeof text === 'string')
    // Servers like to quote the URL that they could not find.
    const said = reason ? `: ${(reason as string).replace(/\?\S+=\S*/g, '')}` : ''
    return new HttpError(`${exchange.label} answered ${status}${said}`, {
      status,
      body,
      headers,
      url,
    })
  }
  exchange.failure = describe()
  throw describe(await readJson(response, exchange, true).catch(() => undefined))
}

/** One request in, one value or error out. */
export async function exchangeOnce(request: HttpRequest, exchange: Exchange): Promise<unknown> {
  const [response, url] = await send(request, exchange)
  if (!(response.ok ?? response.status < 300)) return refuse(response, url, exchange)
  if (methodOf(request) === 'HEAD') return null

  const { as = 'json' } = request
  if (as === 'json') return readJson(response, exchange, exchange.kind === 'write')
  if (as === 'text') return (await readText(response, exchange, false)) || null
  const binary = await unbroken<Blob | ArrayBuffer>(response[as](), exchange)
  return ((binary as Blob).size ?? (binary as ArrayBuffer).byteLength) ? binary : null
}
