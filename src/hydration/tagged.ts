// JSON for the values that JSON lacks. Each becomes `{ "$": kind, "value": ... }`.

import { isPlainObject, kindOf, type Fields } from '../cache/values'

type Pairs = [string, unknown][]

function tag(kind: string, value?: unknown): Fields {
  return { $: kind, value }
}

function mapFields(fields: Fields, transform: (value: unknown) => unknown): Pairs {
  return Object.entries(fields).map(([name, value]) => [name, transform(value)])
}

/** A value as JSON data. Throws for what could not come back as it was. */
export function encode(value: unknown, ancestors = new Set<unknown>()): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
  if (value === undefined) return tag('undefined')
  if (typeof value === 'bigint') return tag('BigInt', `${value}`)
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return tag('Number', '-0')
    return Number.isFinite(value) ? value : tag('Number', `${value}`)
  }
  if (ancestors.has(value)) throw new TypeError('it holds a cycle')
  ancestors.add(value)
  const encoded = encodeObject(value, (item) => encode(item, ancestors))
  ancestors.delete(value)
  return encoded
}

function encodeObject(value: unknown, inner: (item: unknown) => unknown): unknown {
  const kind = kindOf(value)
  if (Array.isArray(value)) return Array.from(value, inner)
  if (kind === 'Date') return tag(kind, (value as Date).toJSON())
  if (kind === 'Map' || kind === 'Set') return tag(kind, Array.from(value as Set<unknown>, inner))
  if (!isPlainObject(value)) {
    throw new TypeError(`it holds a ${kind === 'Object' ? 'class instance' : kind}`)
  }
  const pairs = mapFields(value, inner)
  // `$` would pass for a tag, and in a script's object literal `__proto__` sets the prototype.
  const isAmbiguous = pairs.some(([name]) => name === '$' || name === '__proto__')
  return isAmbiguous ? tag('Object', pairs) : Object.fromEntries(pairs)
}

/** The value that `encode` was given. Throws for a tag that it does not write. */
export function decode(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(decode)
  if (!isPlainObject(data)) return data
  if (!('$' in data)) return Object.fromEntries(mapFields(data, decode))

  const value = decode(data.value)
  switch (data.$) {
    case 'undefined':
      return undefined
    case 'BigInt':
      return BigInt(value as string)
    case 'Number':
      return Number(value)
    case 'Date':
      return new Date((value as string | null) ?? NaN)
    case 'Map':
      return new Map(value as Pairs)
    case 'Set':
      return new Set(value as unknown[])
    case 'Object':
      return Object.fromEntries(value as Pairs)
    default:
      throw new TypeError('it holds a value of an unknown kind')
  }
}
