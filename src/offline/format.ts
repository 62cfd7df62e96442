import type { User } from '../cache'

/** The version that every stored record and tab message carries as `format`. */
export type Format = 1 | 2

/** What names a user is format 2, which an earlier release leaves alone. The rest is still 1. */
export function formatFor(user: User): Format {
  return user === undefined ? 1 : 2
}

/** Whether this release reads a `format`. */
export function isKnown(format: unknown): format is Format {
  return format === 1 || format === 2
}

/** The fields of a value that came from storage or from another tab, and so may be anything. */
export function fieldsOf<T>(value: unknown): Partial<T> {
  return Object(value) as Partial<T>
}

/** Whether a later release of this library wrote a value. Such a value is left alone. */
export function isNewer(value: unknown, newest: Format = 2): boolean {
  const { format } = fieldsOf<{ format: unknown }>(value)
  return typeof format === 'number' && format > newest
}

/** The name of a database, channel, lock or key. The prefix keeps clear of the app's own. */
export function qualify(purpose: string, name: unknown = 'default'): string {
  if (typeof name !== 'string') throw new TypeError(`name must be a string (got ${typeof name})`)
  return `freshet:${purpose}:${encodeURIComponent(name)}`
}
