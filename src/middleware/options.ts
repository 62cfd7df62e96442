/** Throws, with the option's name, unless `value` is a whole number from 1 up, or `Infinity`. */
export function checkCount(name: string, value: unknown): void {
  if (value === Infinity || (Number.isInteger(value) && (value as number) > 0)) return
  const found = typeof value === 'number' ? value : typeof value
  throw new TypeError(`${name} must be a whole number, 1 or more (got ${found})`)
}

/** Throws, with the option's name, unless `value` is a function. */
export function checkFunction(name: string, value: unknown): void {
  if (typeof value === 'function') return
  throw new TypeError(`${name} must be a function (got ${typeof value})`)
}
