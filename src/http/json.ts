// JSON with nothing changed in silence.

import { kindOf } from '../shared/values'

/** Sixteen digits that may be a number. Written out, they are found ten times as fast as `\d{16}`. */
const LONG_NUMBER = /[^\d."]\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d/

/** `JSON.parse`, except that an integer which a number would round arrives as its digits. */
export function parseExact(text: string): unknown {
  // First, so that what follows meets only valid JSON.
  const value: unknown = JSON.parse(text)
  if (typeof value !== 'number' && !LONG_NUMBER.test(text)) return value
  let isInString = false
  const quoted = text.replace(/\\.|"|[\d.e+-]{16,}/gi, (token) => {
    if (token === '"') isInString = !isInString
    return !isInString && /^-?\d+$/.test(token) && !Number.isSafeInteger(+token)
      ? `"${token}"`
      : token
  })
  return quoted === text ? value : JSON.parse(quoted)
}

/** `JSON.stringify`, except that it refuses what it would write as an empty object, at any depth. */
export function stringifyExact(value: unknown, label: string): string | undefined {
  return JSON.stringify(value, (name, part: unknown) => {
    if (typeof part !== 'object' || !part) return part
    // React Native's files have no tag, and a dropped file may have fields of its own.
    const kind = part instanceof Blob ? 'a file' : kindOf(part)
    const isLost =
      /file/i.test(kind) ||
      !(/^(Object|Array|Number|Boolean)$/.test(kind) || Object.keys(part).length)
    if (!isLost) return part
    throw new TypeError(`${label}: cannot send ${kind}${name && ` in "${name}"`} as JSON`)
  })
}
