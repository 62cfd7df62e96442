import { identify, type QueryObject } from '../client'
import type { HttpRequest } from '../http'
import { kindOfRequest, openBody, type Format } from './body'
import { jsonLinesOf } from './json-lines'
import { limitOf, parseJson, type SizeLimit } from './payload'
import { toOptions, toStream, type Link, type Source } from './source'
import type { Stream, StreamOptions } from './types'

/** The options of `ndjson`. */
export interface NdjsonOptions<T = unknown>
  extends Omit<HttpRequest, 'as' | 'withHeaders'>, SizeLimit, StreamOptions<T> {}

// The format has no one media type: Docker and Kubernetes say JSON, and file servers say nothing.
const FORMAT: Format = {
  accept: 'application/x-ndjson',
  allowed: /json|^(text\/plain|(application|binary)\/octet-stream|)$/,
}

/**
 * A stream of JSON values, one to a line. It is done when the reply ends.
 *
 * @example
 * const { data } = useStream(ndjson<Progress>(`/jobs/${id}/progress`))
 */
export function ndjson<T = unknown>(input: string | URL | NdjsonOptions<T>): Stream<T> {
  const options = toOptions(input as NdjsonOptions)
  return toStream({
    id: `ndjson ${identify(options as QueryObject)}`,
    options,
    kind: kindOfRequest(options),
    connect: (link) => readLines(options, link),
  })
}

async function readLines(options: NdjsonOptions, link: Link): ReturnType<Source['connect']> {
  const { exchange } = link
  const body = await openBody(options, FORMAT, link)
  if (!body) return 'done'
  for await (const lines of jsonLinesOf(body, limitOf(options), exchange)) {
    for (const { text, number } of lines) {
      if (text.trim()) await link.deliver(parseJson(text, exchange, `, on line ${number}`))
    }
  }
  return 'done'
}
