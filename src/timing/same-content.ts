type Fields = Record<string, unknown>

function isPlain(value: unknown): value is Fields {
  return (
    Array.isArray(value) ||
    (!!value && (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype)
  )
}

/**
 * Compares plain objects, arrays and Dates by content, and anything else by identity.
 * Data nested beyond `depth` counts as different, which also ends a cycle.
 */
export function sameContent(a: unknown, b: unknown, depth = 100): boolean {
  if (Object.is(a, b)) return true
  if (a instanceof Date && b instanceof Date) return Object.is(+a, +b)
  return (
    depth > 0 &&
    isPlain(a) &&
    isPlain(b) &&
    // Tells an array from an object, and sees an added `undefined`.
    a.length === b.length &&
    Object.keys({ ...a, ...b }).every((name) => sameContent(a[name], b[name], depth - 1))
  )
}
