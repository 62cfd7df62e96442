// What a write needs to know of its body before it is sent.

import { kindOf } from '../shared/values'
import { asyncIteratorOf, encodeBody } from './body'
import type { Exchange, HttpOptions } from './types'

/** Whether a body is or holds a file, bytes or a stream, and so may take any time to send. */
export function carriesFile(body: unknown): boolean {
  if (!body || typeof body !== 'object' || body instanceof URLSearchParams) return false
  if (typeof (body as FormData).append === 'function') {
    // React Native's older FormData cannot be iterated, so it gets the benefit of the doubt.
    const values = (body as FormData).values?.()
    return !values || [...values].some((value) => typeof value !== 'string')
  }
  return (
    body instanceof Blob ||
    ArrayBuffer.isView(body) ||
    /Blob|File|Stream|ArrayBuffer/.test(kindOf(body)) ||
    !!asyncIteratorOf(body)
  )
}

/** At most how many bytes a body takes of a page's room for `keepalive`; infinite if unknown. */
export function keepaliveBytes(body: unknown, config: HttpOptions): number {
  /** More than a form's part takes for its boundary and its headers, beside their names. */
  const PART = 256
  if (body == null) return 0
  if (asyncIteratorOf(Object(body)) || /Stream/.test(kindOf(body))) return Infinity
  try {
    const [encoded] = encodeBody(body, { config } as Exchange)
    if (kindOf(encoded) !== 'FormData') return new Blob([encoded as BlobPart]).size
    const fields = [...(encoded as FormData)]
    const parts = fields.flatMap(([name, value]) =>
      typeof value === 'string' ? [name, value.replace(/\n/g, '\r\n')] : [name, value.name, value],
    )
    return new Blob(parts).size + PART * (fields.length + 1)
  } catch {
    return Infinity // Sending it will say what is wrong.
  }
}
