import { hasEnv, warn } from '../shared/dev'
import { detailOf } from '../shared/messages'
import { HttpError, ParseError, UnansweredError } from './errors'
import { parseExact } from './json'
import { isReactNative } from './platform'
import { headerOf, readBinary, readText } from './read'
import { redirectOf } from './redirected'
import { methodOf, send } from './send'
import type { Exchange, HttpRequest, Reply } from './types'
import { pairsOf } from './url'

/** The headers that a page may read from another origin without being told so. */
const SAFELISTED = /^(cache-control|content-(language|length|type)|expires|last-modified|pragma)$/

/** For development: warns of each wanted header that is missing, and that CORS would hide. */
function warnOfHiddenHeaders(names: string[], response: Response): void {
  if (response.type !== 'cors') return
  for (const name of names) {
    if (SAFELISTED.test(name) || headerOf(response, name) !== null) continue
    warn(
      `withHeaders names "${name}", which a reply from another origin does not show. ` +
        'If the server sends it, it must also list it in Access-Control-Expose-Headers.',
    )
  }
}

/** A JSON body's value. With `orText`, a body that is not JSON is given as text. */
function parseJson(text: string, { config, label }: Exchange, orText?: boolean): unknown {
  try {
    return text ? (config.parse ?? parseExact)(text) : null
  } catch (cause) {
    if (orText) return text
    const found =
      hasEnv && process.env.NODE_ENV !== 'production' && text.includes('\0')
        ? 'binary data, UTF-16 or UTF-32'
        : /^\s*</.test(text)
          ? 'an HTML page or XML'
          : `other text (${(cause as Error)?.message})`
    throw new ParseError(`${label}: expected JSON, got ${found}`, { cause })
  }
}

/** Throws the `HttpError` of a reply that is not a success. */
export async function refuse(response: Response, exchange: Exchange): Promise<never> {
  const { status, headers } = response
  const describe = (body?: unknown): HttpError => {
    const reason = detailOf(body)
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
    exchange.failure = describe(parseJson(await readText(response, exchange), exchange, true))
  } catch {
    // The status says more than a body that cannot be read.
  }
  throw exchange.failure
}

/** The HTML page that a request was redirected to, if it was. */
function pageOf(response: Response, exchange: Exchange): string | undefined {
  return /html/i.test(headerOf(response, 'content-type')!)
    ? redirectOf(response, exchange)
    : undefined
}

/**
 * The result of a write that asked for JSON, which may be other text such as `OK`. A page is no
 * answer: it is what a sign-in, a captive portal or an app's own index.html says to anything.
 */
async function readResult(response: Response, exchange: Exchange): Promise<unknown> {
  const end = redirectOf(response, exchange)
  const isHtml = /html/i.test(headerOf(response, 'content-type')!)
  if (!(end && isHtml)) {
    const text = await readText(response, exchange).catch((error: unknown) => {
      // A page need not be UTF-8.
      if (!(isHtml && error instanceof ParseError)) throw error
    })
    const isPage =
      text === undefined || (/^\s*</.test(text) && /<(!doctype )?html[\s>]/i.test(text))
    if (!isPage) return parseJson(text, exchange, true)
  }
  const page = end ? `the page ${end}` : 'an HTML page'
  const remedy =
    hasEnv && process.env.NODE_ENV !== 'production' ? "; to accept pages, set as: 'text'" : ''
  throw new UnansweredError(`${exchange.label}: expected JSON, got ${page}${remedy}`)
}

/** A successful reply's body, in the form that the request asks for. */
async function readBody(
  request: HttpRequest,
  response: Response,
  exchange: Exchange,
): Promise<unknown> {
  const { as = 'json' } = request
  if (methodOf(request) === 'HEAD') return null
  if (as !== 'json' && as !== 'text') return readBinary(response, exchange, as)

  if (as === 'json' && exchange.kind === 'write') return readResult(response, exchange)

  // JSON is UTF-8, whatever a server's default charset says.
  const type = as === 'text' ? headerOf(response, 'content-type') : null
  const text = await readText(response, exchange, type?.match(/;\s*charset="?([\w-]+)/i)?.[1])
  const known = exchange.recall?.(text)
  if (known) return known.body
  return as === 'json' ? parseJson(text, exchange) : text || null
}

/** The names in a request's `withHeaders`, in the one form that they have in its id and its data. */
export function headerNamesOf({ withHeaders }: HttpRequest): string[] | undefined {
  return withHeaders && [...new Set(withHeaders.map((name) => name.toLowerCase()))].sort()
}

/** One request in, one value or error out. */
export async function exchangeOnce(request: HttpRequest, exchange: Exchange): Promise<unknown> {
  // React Native shows nothing of a download until it is whole, so slow would count as silent.
  const isDownload = request.as === 'blob' || request.as === 'arrayBuffer'
  if (isDownload && exchange.onProgress && isReactNative() && !('transport' in request)) {
    void exchange.holdTimeout(new Promise(() => {}))
  }
  const response = await send(request, exchange)
  const { ok, status, type } = response
  // A hand-written mock may have either field, or neither. `mode: 'no-cors'` hides the outcome.
  if ((ok === false && type !== 'opaque') || status > 299) return refuse(response, exchange)

  const body = await readBody(request, response, exchange).catch((error: unknown) => {
    const page =
      error instanceof ParseError && exchange.kind === 'read' && pageOf(response, exchange)
    throw page
      ? new UnansweredError(`${exchange.label}: expected JSON, got the page ${page}`)
      : error
  })
  const names = headerNamesOf(request)
  if (!names) return body
  if (hasEnv && process.env.NODE_ENV !== 'production') warnOfHiddenHeaders(names, response)
  const headers = Object.fromEntries(names.map((name) => [name, headerOf(response, name)]))
  return { body, status: status ?? 200, headers } satisfies Reply
}
