// JSON for the values that JSON lacks. Each becomes `{ "$": kind, "value": ... }`.

import { isPlainObject, kindOf, type Fields } from './values'

type Pairs = [string, unknown][]

/** What stands for a value in JSON. Its `value` may need tags of its own. */
export interface Tag {
  $: string
  value?: unknown
}

/** The tag of a Date, a Map, a Set, a BigInt, `NaN` or an infinity. Other values have none. */
export function tagOf(value: unknown): Tag | undefined {
  const $ = kindOf(value)
  if ($ === 'Date') return { $, value: +(value as Date) }
  if ($ === 'Map' || $ === 'Set') return { $, value: [...(value as Set<unknown>)] }
  if ($ === 'BigInt' || ($ === 'Number' && !isFinite(value as number))) {
    return { $, value: `${value}` }
  }
}

/** The tag of an object whose fields cannot be written as they are. */
export function tagOfFields(fields: object): Tag {
  return { $: 'Object', value: Object.entries(fields) }
}

/** A copy of an array or an object, with each part transformed. */
export function mapParts(
  whole: object,
  transform: (part: unknown, name: string | number) => unknown,
): object {
  return Array.isArray(whole)
    ? Array.from(whole, transform)
    : Object.fromEntries(Object.entries(whole).map(([name, part]) => [name, transform(part, name)]))
}

/** A value as JSON data. Throws for what could not come back as it was. */
export function encode(value: unknown, ancestors = new Set<unknown>()): unknown {
  if (value === undefined) return { $: 'undefined' }
  if (Object.is(value, -0)) return { $: 'Number', value: '-0' }
  const isScalar = typeof value === 'string' || typeof value === 'boolean' || value === null
  if (isScalar || Number.isFinite(value)) return value

  // `$` would pass for a tag, and in a script's object literal `__proto__` sets the prototype.
  const isPlain = isPlainObject(value)
  const isAmbiguous = isPlain && Object.keys(value).some((name) => /^(\$|__proto__)$/.test(name))
  const tag = isAmbiguous ? tagOfFields(value) : tagOf(value)
  if (!tag && !isPlain && !Array.isArray(value)) {
    const kind = kindOf(value)
    throw new TypeError(`it holds a ${kind === 'Object' ? 'class instance' : kind}`)
  }
  if (ancestors.has(value)) throw new TypeError('it holds a cycle')
  ancestors.add(value)
  const encoded = mapParts(tag ?? value, (part) => encode(part, ancestors))
  ancestors.delete(value)
  return encoded
}

/** The value that JSON data with tags stands for. Throws for a tag that no release has written. */
export function decode(data: unknown): unknown {
  if (Object(data) !== data) return data
  const parts = mapParts(data as object, decode)
  const { $, value } = parts as Fields
  if ($ === undefined) return parts
  // Earlier releases wrote a Date as text too, with `null` for an invalid one, and `Undefined`.
  if ($ === 'Date') return new Date((value as number | string | null) ?? NaN)
  if ($ === 'Map') return new Map(value as Pairs)
  if ($ === 'Set') return new Set(value as unknown[])
  if ($ === 'BigInt') return BigInt(value as string)
  if ($ === 'Number') return Number(value)
  if ($ === 'Object') return Object.fromEntries(value as Pairs)
  if ($ === 'undefined' || $ === 'Undefined') return undefined
  throw new TypeError(`unknown kind ${$}`)
}
