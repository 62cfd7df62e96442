import { isPlainObject, kindOf } from '../shared/values'

/**
 * Text that is equal for two values exactly when they are equal by value. It holds no raw line
 * break. Stored entries are found by it, so its output must not change.
 */
export function hash(value: unknown, ancestors: unknown[] = []): string {
  const type = typeof value
  if (type === 'string') return JSON.stringify(value)
  if (type === 'bigint') return `${value}n`
  if (value == null || type === 'number' || type === 'boolean') return `${value}`

  /** Keeps the walk well within the call stack. */
  const MAX_DEPTH = 256
  if (ancestors.length >= MAX_DEPTH) {
    throw new TypeError(`A key or a reading body cannot be nested over ${MAX_DEPTH} deep`)
  }
  const isCycle = ancestors.includes(value)
  // React Native's has no tag.
  const kind = value instanceof URLSearchParams ? 'URLSearchParams' : kindOf(value)
  const path = [...ancestors, value]
  const inner = (item: unknown): string => hash(item, path)
  if (!isCycle) {
    if (Array.isArray(value)) return `[${Array.from(value, inner)}]`
    if (kind === 'Map' || kind === 'Set') {
      return `${kind}(${Array.from(value as Set<unknown>, inner).sort()})`
    }
    if (isPlainObject(value)) {
      const names = Object.keys(value).filter((name) => value[name] !== undefined)
      return `{${names.sort().map((name) => `${inner(name)}:${inner(value[name])}`)}}`
    }
    if (kind === 'URLSearchParams') return `${kind}(${value})`
    // Dates, URLs and value classes (Temporal, Day.js, decimals) say what they are in JSON.
    if ((value as Date).toJSON) return `${kind}(${inner((value as Date).toJSON())})`
  }
  const what = isCycle ? 'cycle' : kind === 'Object' ? 'class instance' : kind
  throw new TypeError(`A key or a reading body cannot hold a ${what}: use plain data`)
}

/** The entry id of a key: `#`, which no URL id starts with, then one line for each element. */
export function keyId(key: readonly unknown[]): string {
  let id = '#'
  for (const element of key) id += `\n${hash(element)}`
  return id
}
