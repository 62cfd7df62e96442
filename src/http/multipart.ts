import { kindOf } from '../shared/values'
import { isReactNative } from './platform'
import type { HttpConfig } from './types'

/** Random for each page, so that no file can hold a boundary even if its key can be guessed. */
let salt: string | undefined

/**
 * A form as the same bytes each time for one `Idempotency-Key`, with its Content-Type. `fetch` would
 * pick a new boundary, and a server that compares the attempts would refuse the second.
 */
export function encodeForm(
  form: FormData,
  key: string,
  config: HttpConfig,
): [Blob, string] | undefined {
  // React Native's forms hold the addresses of files, which only its own `fetch` can read.
  if (kindOf(form) !== 'FormData' || isReactNative()) return undefined
  const random = config.boundary ?? (salt ??= crypto.getRandomValues(new Uint32Array(3)).join(''))
  const boundary = (random + key).replace(/\W/g, '').slice(0, 70)
  const crlf = (text: string): string => text.replace(/\r\n?|\n/g, '\r\n')
  const quote = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`
  const parts = [...form].flatMap(([name, value]) => [
    `--${boundary}\r\nContent-Disposition: form-data; name=${quote(crlf(name))}`,
    ...(typeof value === 'string'
      ? [`\r\n\r\n${crlf(value)}`]
      : [
          `; filename=${quote(value.name)}\r\nContent-Type: ${value.type || 'application/octet-stream'}\r\n\r\n`,
          value,
        ]),
    '\r\n',
  ])
  return [new Blob([...parts, `--${boundary}--\r\n`]), `multipart/form-data; boundary=${boundary}`]
}
