/** The version that every stored record and tab message is written with, as `format`. */
export const FORMAT = 3

/** Whether this release reads a `format`. */
export function isKnown(format: unknown): boolean {
  return format === 1 || format === 2 || format === FORMAT
}

/** The fields of a value that came from storage or from another tab, and so may be anything. */
export function fieldsOf<T>(value: unknown): Partial<T> {
  return Object(value) as Partial<T>
}

/** Whether a later release of this library wrote a value. Such a value is left alone. */
export function isNewer(value: unknown): boolean {
  const { format } = fieldsOf<{ format: unknown }>(value)
  return typeof format === 'number' && format > FORMAT
}

/** The name of a database, channel, lock or key. The prefix keeps clear of the app's own. */
export function qualify(purpose: string, name: unknown = 'default'): string {
  if (typeof name !== 'string') throw new TypeError(`name must be a string (got ${typeof name})`)
  return `freshet:${purpose}:${encodeURIComponent(name)}`
}
