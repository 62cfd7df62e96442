// JSON, with `{ "$": kind, "value": ... }` for the values that JSON would spoil.

import { isPlainObject, kindOf } from '../../cache'

interface Tagged {
  $: string
  value?: unknown
}

function replace(this: unknown, name: string): unknown {
  // The second argument of a replacer has been through `toJSON` already.
  const value = (this as Record<string, unknown>)[name]
  const kind = kindOf(value)
  const tag = (inner?: unknown): Tagged => ({ $: kind, value: inner })
  if (isPlainObject(value)) return '$' in value ? tag(Object.entries(value)) : value
  if (kind === 'Date') return tag((value as Date).getTime())
  if (kind === 'Map' || kind === 'Set') return tag([...(value as Set<unknown>)])
  if (kind === 'BigInt' || (kind === 'Number' && !Number.isFinite(value))) return tag(`${value}`)
  if (kind === 'Undefined') return Array.isArray(this) ? tag() : undefined
  if (Object(value) !== value || Array.isArray(value)) return value
  throw new TypeError(`it holds a ${kind}, which only IndexedDB can store`)
}

function revive(_: string, parsed: unknown): unknown {
  if (!isPlainObject(parsed) || !('$' in parsed)) return parsed
  const { $: kind, value } = parsed as unknown as Tagged
  if (kind === 'Object') return Object.fromEntries(value as [string, unknown][])
  if (kind === 'Date') return new Date(value as number)
  if (kind === 'Map') return new Map(value as [unknown, unknown][])
  if (kind === 'Set') return new Set(value as unknown[])
  if (kind === 'BigInt') return BigInt(value as string)
  if (kind === 'Number') return Number(value)
  // Any other tag is `Undefined`, or belongs to a newer format, whose records are not opened.
  return undefined
}

/** A value as text. Throws for binary data and cycles. */
export function toText(value: unknown): string {
  return JSON.stringify(value, replace)
}

/** The value of a text made by `toText`. */
export function fromText(text: string): unknown {
  // A reviver is several times slower, and most data has no need of it.
  return JSON.parse(text, text.includes('"$":') ? revive : undefined)
}
