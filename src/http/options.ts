import type { FetchOptions } from './types'

const NAMES: (keyof FetchOptions)[] = [
  'credentials',
  'cache',
  'mode',
  'redirect',
  'keepalive',
  'priority',
  'referrer',
  'referrerPolicy',
  'integrity',
  'next',
]

/** The options of `fetch` that a request sets, or failing that `defaults`. */
export function fetchOptionsOf(request: FetchOptions, defaults?: FetchOptions): FetchOptions {
  const options: Record<string, unknown> = {}
  for (const name of NAMES) {
    const value = request[name] ?? defaults?.[name]
    if (value != null) options[name] = value
  }
  return options
}
