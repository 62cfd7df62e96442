import { isPlainObject, kindOf } from '../cache'
import { isReactNative, pairsOf, stringifyExact } from '../http'

/** A body as a request takes it, and the Content-Type to send if the request would not know it. */
export interface Encoded {
  body: unknown
  type?: string
}

/** A form's fields. An array repeats its name, and `null` and `undefined` are left out. */
function fieldsOf(body: object): [string, unknown][] {
  return pairsOf(body).flatMap(([name, value]) =>
    [value].flat().flatMap((item): [string, unknown][] => (item == null ? [] : [[name, item]])),
  )
}

/** OpenAPI's default encoding of a field: an object as JSON, anything else as text. */
function textOf(value: unknown): string {
  const plain: unknown = (value as Date).toJSON?.() ?? value
  return typeof plain === 'object' ? stringifyExact(plain, 'A form')! : `${plain}`
}

/** React Native has no `File` for what is on disk, and sends `{ uri, name, type }` in its place. */
function isFile(value: unknown): value is Blob {
  return (
    value instanceof Blob ||
    /^(Blob|File)$/.test(kindOf(value)) ||
    (isReactNative() && typeof (value as { uri?: unknown }).uri === 'string')
  )
}

function toFormData(body: object): FormData {
  const form = new FormData()
  for (const [name, value] of fieldsOf(body)) {
    form.append(name, isFile(value) ? value : textOf(value))
  }
  return form
}

/** Encodes a body by `serialize`, or else as its media type asks. Without one it is JSON. */
export function encodeBody(
  body: unknown,
  contentType?: string,
  serialize?: (body: never) => unknown,
): Encoded {
  if (body === undefined) return { body }
  if (serialize) {
    const own = serialize(body as never)
    if (own == null) throw new TypeError(`bodySerializer returned ${own}`)
    return {
      body: own,
      type: contentType ?? (typeof own === 'string' ? 'application/json' : undefined),
    }
  }
  if (!contentType || /[/+]json\b/i.test(contentType)) {
    // A request would send a string as it is, and take `null` for no body.
    const isBare = typeof body === 'string' || body === null
    if (isBare) return { body: JSON.stringify(body), type: contentType ?? 'application/json' }
    return { body, type: contentType === 'application/json' ? undefined : contentType }
  }
  if (!isPlainObject(body)) return { body, type: contentType }
  if (/^multipart\/form-data/i.test(contentType)) return { body: toFormData(body) }
  if (/^application\/x-www-form-urlencoded/i.test(contentType)) {
    return { body: new URLSearchParams(fieldsOf(body).map(([name, item]) => [name, textOf(item)])) }
  }
  throw new TypeError(`An object cannot be sent as ${contentType}: give the body as text or a Blob`)
}
