import { isPlainObject, kindOf } from '../../cache'
import { fieldsOf, LINE_LENGTH, Withheld } from './fields'

/** `text`, cut short if it is longer than `length`. */
export function clip(text: string, length = LINE_LENGTH): string {
  return text.length > length ? `${text.slice(0, length)}…` : text
}

/** A value as one short line, with what is inside it to `depth` levels. */
export function preview(value: unknown, depth = 1): string {
  try {
    return previewAtom(value) ?? previewFields(value as object, depth)
  } catch {
    return '(unreadable)'
  }
}

function previewAtom(value: unknown): string | undefined {
  if (value instanceof Withheld) return `(${value.text})`
  if (typeof value === 'string') return JSON.stringify(clip(value))
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return `ƒ ${value.name}()`
  if (!value || typeof value !== 'object') return String(value)
  if (value instanceof Error) return clip(`${value.name}: ${value.message}`, 300)

  const kind = kindOf(value)
  if (kind === 'Date') return (value as Date).toJSON() ?? 'Invalid Date'
  if (kind === 'URL' || kind === 'RegExp') return clip(String(value))
  if (kind === 'ArrayBuffer') return `ArrayBuffer (${(value as ArrayBuffer).byteLength} bytes)`
  if (kind === 'Blob' || kind === 'File') {
    const { type, size } = value as Blob
    return `${kind} (${type && `${type}, `}${size} bytes)`
  }
}

function previewFields(value: object, depth: number): string {
  const { size, at } = fieldsOf(value)
  const isList = /Array$|^Set$/.test(kindOf(value))
  const isPlain = Array.isArray(value) || isPlainObject(value)
  const name = isPlain ? '' : `${value.constructor?.name ?? kindOf(value)} `

  const parts: string[] = []
  for (let length = 0; depth > 0 && parts.length < size && length < LINE_LENGTH;) {
    const [field, item] = at(parts.length)
    const part = (isList ? '' : `${clip(field)}: `) + preview(item, depth - 1)
    parts.push(part)
    length += part.length + 2
  }
  if (parts.length < size) parts.push('…')
  return isList ? `${name}[${parts.join(', ')}]` : `${name}{${parts.join(', ')}}`
}
