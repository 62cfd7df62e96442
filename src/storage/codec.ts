import type { StandardSchemaV1 } from '@standard-schema/spec'
import { decode, tagOf, tagOfFields } from '../shared/tagged'
import type { Fields } from '../shared/values'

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
  /** Replaces the stored format, for values such as class instances. */
  serializer?: StorageSerializer<NoInfer<T>>
  /** Whether to follow what other tabs store under the key. On by default. */
  sync?: boolean
}

/** Marks JSON with tags, and gives the version of that format. No JSON starts this way. */
const PREFIX = 'freshet:1:'

/** The text to store for `value`. Throws if there is none that would bring it back. */
export function toText<T>(value: T, { schema, serializer }: StorageOptions<T>): string {
  let needsTags: boolean | undefined
  function addTags(this: Fields, name: string, json: unknown): unknown {
    // `json` has been through `toJSON` already.
    const tag = tagOf(this[name])
    // A schema is given a Date as JSON's text, and revives it or not as it likes.
    needsTags ||= tag && !(schema && tag.$ === 'Date')
    return tag ?? ((json as Fields | null)?.$ !== undefined ? tagOfFields(json as object) : json)
  }
  const text = serializer ? serializer.stringify(value) : JSON.stringify(value, addTags)
  if (typeof text !== 'string') throw new TypeError(`cannot store this ${typeof value}`)
  return serializer ? text : needsTags ? PREFIX + text : JSON.stringify(value)
}

/** The value that `text` stands for. Throws if it is unreadable. */
export function fromText<T>(
  text: string,
  initial: T,
  { schema, migrate, serializer }: StorageOptions<T>,
): T {
  let value = serializer ? serializer.parse(text) : parse(text, initial)
  if (migrate) value = migrate(value)
  if (!schema) return value as T

  const result = schema['~standard'].validate(value)
  if ('then' in result) {
    // Zod returns a rejected promise when a check throws.
    result.catch(() => {})
    throw new TypeError('schema is asynchronous, or threw')
  }
  if (!result.issues) return result.value
  throw new TypeError(result.issues.map(describeIssue).join('; '), { cause: result.issues })
}

/** Reads tagged JSON, plain JSON, or the bare text that other code has stored. */
function parse(text: string, initial: unknown): unknown {
  if (text.startsWith(PREFIX)) return decode(JSON.parse(text.slice(PREFIX.length)))
  if (/^freshet:\d+:/.test(text)) throw new TypeError('unknown version')
  try {
    // JSON.parse refuses a byte-order mark, which `trim` removes.
    const value: unknown = JSON.parse(text.trim())
    // No number is stored as `1.10`, so where a string is expected, that is one.
    const isText = typeof initial === 'string' && value === +text && `${value}` !== text
    return isText ? text : value
  } catch (error) {
    if (typeof (initial ?? '') !== 'string') throw error
    return text
  }
}

function describeIssue({ path, message }: StandardSchemaV1.Issue): string {
  const field = path?.map((step) => String((step as { key?: unknown }).key ?? step)).join('.')
  return field ? `${field}: ${message}` : message
}
