import {
  headerOf,
  headersOf,
  methodOf,
  NetworkError,
  ParseError,
  refuse,
  send,
  type HttpRequest,
} from '../http'
import { consume } from './consume'
import type { Link, Source } from './source'

/** The media type that a source asks for, and those that it takes. */
export interface Format {
  accept: string
  allowed: RegExp
}

/** Only a GET is known to be safe to send again. */
export function kindOfRequest(request: HttpRequest): Source['kind'] {
  return methodOf(request) === 'GET' ? 'read' : 'write'
}

/** Sends a request, checks its reply and returns its chunks; `undefined` for a 204. */
export async function openBody(
  request: HttpRequest,
  { accept, allowed }: Format,
  link: Link,
): Promise<AsyncGenerator<Uint8Array> | undefined> {
  const { exchange } = link
  // Of two headers with one name, `send` takes the later.
  const headers: HttpRequest['headers'] = [['accept', accept], ...headersOf(request.headers)]
  const response = await send({ ...request, headers }, exchange)
  if (!response.ok) return refuse(response, exchange)
  if (response.status === 204) return undefined

  const type = (headerOf(response, 'content-type') ?? '').split(';')[0]!.trim().toLowerCase()
  if (!allowed.test(type)) {
    throw new ParseError(`${exchange.label}: expected ${accept}, got ${type || 'no Content-Type'}`)
  }
  if (!response.body?.getReader) {
    throw new TypeError(
      `${exchange.label}: this fetch cannot stream a reply. ` +
        'Give createClient a fetch that can, such as expo/fetch in React Native',
    )
  }
  link.opened()
  return chunksOf(response.body, link)
}

async function* chunksOf(body: ReadableStream<Uint8Array>, link: Link): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of consume(body, link.exchange.signal)) {
      link.heard()
      yield chunk
    }
  } catch (cause) {
    throw new NetworkError(`${link.exchange.label}: the reply was cut off`, { cause })
  }
}
