/** An object with fields of any name. */
export type Fields = Record<string, unknown>

/** Whether a value is an object literal, from this realm or another (an iframe, Jest's sandbox). */
export function isPlainObject(value: unknown): value is Fields {
  if (!value || typeof value !== 'object') return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype)
}

/** The built-in kind of a value, such as `Date` or `Blob`. Unlike `instanceof` it spans realms. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

/** What tells a row from the others of its array, if anything does. */
export function rowId(row: unknown): unknown {
  const id = (row as Fields | undefined)?.id ?? (row as Fields | undefined)?._id
  // An object would differ from its own copy in the next reply.
  return typeof id === 'object' ? undefined : id
}
