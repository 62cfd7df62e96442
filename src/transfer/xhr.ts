// `fetch` over XMLHttpRequest, which alone tells of an upload's progress in every browser and over
// HTTP/1.1.

import { abortable } from '../cache'
import { pairsOf } from '../http'
import { allowsBody, downloadProgress, type Report } from './progress'

/** A request's URL and options. */
export type Outgoing = RequestInit & { url: string }

/** Whether replies come as streams. In React Native they do not. */
export function hasStreams(): boolean {
  return 'body' in Response.prototype
}

/** The option that XMLHttpRequest cannot obey, if the request sets one. */
export function obstacleOf(request: Outgoing): string | undefined {
  const { credentials, mode, redirect, referrer, referrerPolicy, integrity, keepalive } = request
  // An XMLHttpRequest always sends the cookies of the page's own origin.
  if (credentials === 'omit') return 'credentials'
  if (mode && mode !== 'cors') return 'mode'
  if (redirect && redirect !== 'follow') return 'redirect'
  if (referrer != null && referrer !== 'about:client') return 'referrer'
  if (referrerPolicy) return 'referrerPolicy'
  if (integrity) return 'integrity'
  if (keepalive) return 'keepalive'
}

function headersOf(xhr: XMLHttpRequest): Headers {
  const headers = new Headers()
  for (const line of (xhr.getAllResponseHeaders() ?? '').split(/\r?\n/)) {
    const colon = line.indexOf(':')
    if (colon > 0) headers.append(line.slice(0, colon), line.slice(colon + 1).trim())
  }
  return headers
}

function responseOf(xhr: XMLHttpRequest, askedUrl: string): Response {
  const { status, statusText } = xhr
  const url = xhr.responseURL || askedUrl
  const body = allowsBody(status) ? (xhr.response as BodyInit) : null
  // A server may send any three digits, which `new Response` refuses above 599.
  const init = { status: Math.min(status, 599), statusText, headers: headersOf(xhr) }
  return Object.defineProperties(new Response(body, init), {
    status: { value: status },
    url: { value: url },
    redirected: { value: url !== askedUrl },
  })
}

/** The size of a Blob or of bytes. That of text or a form is known only once it is encoded. */
function sizeOf(body: unknown): number | undefined {
  const { size, byteLength, append } = Object(body) as Partial<Blob & ArrayBuffer & FormData>
  // The `size` of URLSearchParams counts its fields.
  return append ? undefined : (size ?? byteLength)
}

function watchUpload(xhr: XMLHttpRequest, body: unknown, report: Report): void {
  report({ upload: { loaded: 0, total: sizeOf(body) } })
  xhr.upload.addEventListener('progress', ({ loaded, total, lengthComputable }) =>
    report({ upload: { loaded, total: lengthComputable ? total : undefined } }),
  )
}

function watchDownload(xhr: XMLHttpRequest, report: Report): void {
  let headers: Headers | undefined
  const show = (loaded: number): void => {
    if (xhr.status < 200 || xhr.status > 299 || !allowsBody(xhr.status)) return
    report({ download: downloadProgress(loaded, (headers ??= headersOf(xhr))) })
  }
  xhr.addEventListener('progress', ({ loaded }) => show(loaded))
  // React Native may tell of no progress at all for a short reply.
  xhr.addEventListener('load', () => show(sizeOf(xhr.response) ?? 0))
}

/** Sends a request, and resolves once the whole reply has come. */
export function sendByXhr(
  request: Outgoing,
  body: XMLHttpRequestBodyInit | null,
  report: Report,
  watchesUpload: boolean,
): Promise<Response> {
  return abortable<XMLHttpRequest>(request.signal ?? undefined, (resolve, reject) => {
    const xhr = new XMLHttpRequest()
    xhr.open(request.method ?? 'GET', request.url)
    xhr.withCredentials = request.credentials === 'include'
    // A Blob stays out of the JS heap. jsdom's has no stream, so Node's Response cannot read it.
    xhr.responseType = hasStreams() && !Blob.prototype.stream ? 'arraybuffer' : 'blob'
    for (const [name, value] of pairsOf(request.headers)) xhr.setRequestHeader(name, `${value}`)

    if (body !== null && watchesUpload) watchUpload(xhr, body, report)
    watchDownload(xhr, report)
    xhr.addEventListener('load', () => resolve(xhr))
    // The browser aborts by itself when the user stops the page.
    for (const type of ['error', 'timeout', 'abort']) {
      xhr.addEventListener(type, () => reject(new TypeError('Network request failed')))
    }
    xhr.send(body)
    return () => xhr.readyState === xhr.DONE || xhr.abort()
  }).then((xhr) => responseOf(xhr, request.url))
}
