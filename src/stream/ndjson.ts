import { identify, type QueryObject } from '../client'
import type { HttpRequest } from '../http'
import { kindOfRequest, openBody, type Format } from './body'
import { createLineReader } from './lines'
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
 * A stream of JSON values, one to a line. It is done when the reply ends. A new connection may
 * start again from the top, so it reconnects only if it is given a `retry`.
 *
 * @example
 * const { data } = useStream(ndjson<Progress>(`/jobs/${id}/progress`))
 */
export function ndjson<T = unknown>(input: string | URL | NdjsonOptions<T>): Stream<T> {
  const options = toOptions(input as NdjsonOptions)
  const kind = kindOfRequest(options)
  return toStream({
    id: `ndjson ${identify(options as QueryObject)}`,
    options,
    kind: kind === 'read' && !options.retry ? 'replay' : kind,
    connect: (link) => readLines(options, link),
  })
}

async function readLines(options: NdjsonOptions, link: Link): ReturnType<Source['connect']> {
  const { exchange } = link
  const chunks = await openBody(options, FORMAT, link)
  if (!chunks) return 'done'

  const linesOf = createLineReader(/\r?\n/, limitOf(options), exchange)
  let number = 0
  const deliver = async (chunk?: Uint8Array): Promise<void> => {
    for (const line of linesOf(chunk)) {
      number++
      if (line.trim()) await link.deliver(parseJson(line, exchange, `, on line ${number}`))
    }
  }
  for await (const chunk of chunks) await deliver(chunk)
  await deliver()
  return 'done'
}
