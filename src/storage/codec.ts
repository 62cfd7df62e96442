import type { StandardSchemaV1 } from '@standard-schema/spec'

/** Turns a value into stored text and back. `JSON` and superjson both have this shape. */
export interface StorageSerializer<T> {
  parse(text: string): unknown
  stringify(value: T): string
}

/** Options of the storage hooks. Like `initial`, they are read once for each key. */
export interface StorageOptions<T> {
  /** A synchronous Standard Schema (Zod, Valibot). Its output is the value, and types it. */
  schema?: StandardSchemaV1<unknown, T>
  /** Upgrades what was parsed, before `schema` sees it. Must pass the current shape through. */
  migrate?: (stored: unknown) => unknown
  /** Replaces JSON, for values that JSON cannot hold. */
  serializer?: StorageSerializer<NoInfer<T>>
}

/** The text to store for `value`. Throws if there is none that would bring it back. */
export function encode<T>(value: T, { serializer }: StorageOptions<T>): string {
  const text = serializer ? serializer.stringify(value) : JSON.stringify(value, refuseLoss)
  if (typeof text !== 'string') throw new TypeError(`this ${typeof value} has no text form`)
  return text
}

/** JSON would quietly write these as `{}` or `null`. */
function refuseLoss(_name: string, value: unknown): unknown {
  if (
    value instanceof Map ||
    value instanceof Set ||
    (typeof value === 'number' && !isFinite(value))
  ) {
    throw new TypeError(`JSON cannot hold ${value}; pass a serializer`)
  }
  return value
}

/** The value that `text` stands for. Throws if it is unreadable. */
export function decode<T>(
  text: string,
  initial: T,
  { schema, migrate, serializer }: StorageOptions<T>,
): T {
  let value: unknown = text
  try {
    // JSON.parse refuses a byte-order mark, which `trim` removes.
    value = serializer ? serializer.parse(text) : JSON.parse(text.trim())
  } catch (error) {
    if (serializer || typeof (initial ?? '') !== 'string') throw error
  }
  if (migrate) value = migrate(value)
  if (!schema) return value as T

  const result = schema['~standard'].validate(value)
  if ('then' in result) {
    // Zod returns a rejected promise when a check throws.
    result.catch(() => {})
    throw new TypeError('schema is asynchronous, or one of its checks threw')
  }
  if (!result.issues) return result.value
  throw new TypeError(result.issues.map(describeIssue).join('; '), { cause: result.issues })
}

function describeIssue({ path, message }: StandardSchemaV1.Issue): string {
  const field = path?.map((step) => String((step as { key?: unknown }).key ?? step)).join('.')
  return field ? `${field}: ${message}` : message
}
