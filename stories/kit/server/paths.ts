/** Where the demo API lives, on any origin. */
export const API_ROOT = '/api'

/** Whether a URL belongs to the demo API, and not to Storybook. */
export function isApiUrl(url: string): boolean {
  return new URL(url, location.href).pathname.startsWith(`${API_ROOT}/`)
}

/** A URL as the app wrote it: `/stations?q=al`. */
export function apiPath(url: string): string {
  const { pathname, search } = new URL(url, location.href)
  return pathname.slice(API_ROOT.length) + search
}

/** Picks requests: a string is the whole path with its query, as the log shows it. */
export type PathPattern = string | RegExp

/** Whether a pattern picks a path. */
export function matchesPath(pattern: PathPattern, path: string): boolean {
  return typeof pattern === 'string' ? pattern === path : pattern.test(path)
}
