import { decode, type Decoded } from './decode'
import { HttpError, NetworkError, ParseError } from './errors'
import { methodOf, send } from './send'
import type { Exchange, HttpRequest } from './types'
import { pairsOf } from './url'

/** Awaits one step of reading a body. */
async function unbroken<T>(step: Promise<T>, { label }: Exchange): Promise<T> {
  try {
    return await step
  } catch (cause) {
    throw new NetworkError(`${label}: the reply was cut off`, { cause })
  }
}

/** A body's text, read no further than `maxResponseBytes`. The failed attempt's abort closes it. */
async function readText(response: Response, exchange: Exchange, isJson: boolean): Promise<Decoded> {
  const DEFAULT_MAX_BYTES = 128 * 2 ** 20
  const limit = exchange.config.maxResponseBytes ?? DEFAULT_MAX_BYTES
  const header = (name: string): string => response.headers?.get(name) ?? ''
  const checkSize = (size: number): void => {
    if (size > limit) {
      throw new ParseError(
        `${exchange.label}: the reply is larger than maxResponseBytes (${limit})`,
      )
    }
  }
  checkSize(+header('content-length'))

  const reader = globalThis.TextDecoder && response.body?.getReader?.()
  if (!reader) {
    // React Native has no body streams, and a hand-written mock may have nothing but json().
    const text = response.text
      ? await unbroken(response.text(), exchange)
      : JSON.stringify((await response.json?.()) ?? null)
    checkSize(text.length)
    return [text.replace(/^\ufeff/, '')]
  }

  const chunks: Uint8Array[] = []
  let size = 0
  for (let chunk; (chunk = (await unbroken(reader.read(), exchange)).value);) {
    checkSize((size += chunk.length))
    chunks.push(chunk)
  }
  const bytes = new Uint8Array(size)
  for (const chunk of chunks.reverse()) bytes.set(chunk, (size -= chunk.length))
  return decode(bytes, header('content-type'), isJson)
}

/** A JSON body's value. With `orText`, a body that is not JSON is given as text. */
function parseJson(
  [text, invalidIn]: Decoded,
  { config, label }: Exchange,
  orText: boolean,
): unknown {
  let value: unknown
  try {
    value = text ? (config.parse ?? JSON.parse)(text) : null
  } catch (cause) {
    if (orText) return text
    const found = /^\s*</.test(text)
      ? 'an HTML page or XML'
      : text.includes('\0')
        ? 'binary data, UTF-16 or UTF-32'
        : `other text (${(cause as Error)?.message})`
    throw new ParseError(`${label}: expected JSON, got ${found}`, { cause })
  }
  if (!invalidIn) return value
  throw new ParseError(`${label}: the reply is not valid ${invalidIn}; check its charset`)
}

/** Throws the `HttpError` of a reply that is not a success. */
export async function refuse(response: Response, exchange: Exchange): Promise<never> {
  const { status, headers } = response
  const describe = (body?: unknown): HttpError => {
    const { detail, message, title } = Object(body) as Record<string, unknown>
    const reason = [detail, message, title].find((text) => text && typeof text === 'string')
    // Servers like to quote the URL that they could not find, and the key that they refused.
    const said = (reason ? `: ${reason}` : '')
      .replace(/\?\S+/g, '')
      .replace(/[\w-]{12,}/g, (word) => (`${pairsOf(exchange.sent)}`.includes(word) ? '***' : word))
    return new HttpError(`${exchange.label} answered ${status}${said}`, {
      status,
      body,
      headers,
      url: exchange.url!,
    })
  }
  exchange.failure = describe()
  try {
    exchange.failure = describe(parseJson(await readText(response, exchange, true), exchange, true))
  } catch {
    // The status says more than a body that cannot be read.
  }
  throw exchange.failure
}

/** One request in, one value or error out. */
export async function exchangeOnce(request: HttpRequest, exchange: Exchange): Promise<unknown> {
  const response = await send(request, exchange)
  // A hand-written mock may have either field, or neither.
  if (response.ok === false || response.status > 299) return refuse(response, exchange)
  if (methodOf(request) === 'HEAD') return null

  const { as = 'json' } = request
  if (as === 'json') {
    return parseJson(await readText(response, exchange, true), exchange, exchange.kind === 'write')
  }
  if (as === 'text') return (await readText(response, exchange, false))[0] || null
  const binary = await unbroken<Blob | ArrayBuffer>(response[as](), exchange)
  return ((binary as Blob).size ?? (binary as ArrayBuffer).byteLength) ? binary : null
}
