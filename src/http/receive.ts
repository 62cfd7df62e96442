import { decode, type Decoded } from './decode'
import { HttpError, NetworkError, ParseError } from './errors'
import { methodOf, send } from './send'
import type { Exchange, HttpRequest } from './types'
import { pairsOf } from './url'

function cutOff({ label }: Exchange, cause: unknown): never {
  throw new NetworkError(`${label}: the reply was cut off`, { cause })
}

/** A body's text, read no further than `maxResponseBytes`. The failed attempt's abort closes it. */
async function readText(response: Response, exchange: Exchange, isJson: boolean): Promise<Decoded> {
  const DEFAULT_MAX_BYTES = 128 * 2 ** 20
  const limit = exchange.config.maxResponseBytes ?? DEFAULT_MAX_BYTES
  const header = (name: string): string => response.headers?.get(name) ?? ''
  try {
    if (!(+header('content-length') > limit)) {
      const reader = globalThis.TextDecoder && response.body?.getReader?.()
      if (reader) {
        const bytes = await readBytes(reader, limit)
        if (bytes) return decode(bytes, header('content-type'), isJson)
      } else {
        // React Native has no body streams, and a hand-written mock may have nothing but json().
        const text = (await response.text?.()) ?? JSON.stringify((await response.json?.()) ?? null)
        if (text.length <= limit) return [text.replace(/^\ufeff/, '')]
      }
    }
  } catch (cause) {
    cutOff(exchange, cause)
  }
  throw new ParseError(`${exchange.label}: the reply is larger than maxResponseBytes (${limit})`)
}

/** All of a stream's bytes, or `undefined` as soon as there are more than `limit`. */
async function readBytes(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  limit: number,
): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array[] = []
  let size = 0
  for (let chunk; (chunk = (await reader.read()).value); chunks.push(chunk)) {
    if ((size += chunk.length) > limit) return undefined
  }
  const bytes = new Uint8Array(size)
  for (const chunk of chunks.reverse()) bytes.set(chunk, (size -= chunk.length))
  return bytes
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
  if (as === 'json' || as === 'text') {
    const body = await readText(response, exchange, as === 'json')
    return as === 'json' ? parseJson(body, exchange, exchange.kind === 'write') : body[0] || null
  }
  const binary = await response[as]().catch((cause: unknown) => cutOff(exchange, cause))
  return ((binary as Blob).size ?? (binary as ArrayBuffer).byteLength) ? binary : null
}
