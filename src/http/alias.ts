import type { HttpOptions } from './types'
import { ABSOLUTE, resolve } from './url'

/**
 * Returns the function that gives the other way to write a URL under `baseUrl`: in full if it is
 * relative, and relative if it is in full. Whatever follows its path stays as it is.
 */
export function aliasesUnder({ baseUrl }: HttpOptions = {}):
  ((url: string) => string | false) | undefined {
  try {
    const base = resolve(`${baseUrl || '/'}`).href.replace(/\/+$/, '')
    const rooted = (path: string): string => path.replace(/^\/?/, '/')
    return (url) =>
      ABSOLUTE.test(url)
        ? url.split(/[?#]/)[0]!.concat('/').startsWith(`${base}/`) && rooted(url.slice(base.length))
        : base + rooted(url)
  } catch {
    return undefined // The base is relative, and there is no page.
  }
}
