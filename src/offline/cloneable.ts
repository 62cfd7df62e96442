import { isPlainObject, kindOf } from '../cache'

const WHOLE_KINDS = /^(Date|RegExp|Blob|File|FileList|ArrayBuffer)$/

/**
 * Names the first thing in `root` that a structured clone would refuse or spoil, if there is one.
 * Trying the clone is not enough: it turns a class instance into a plain object without a word.
 */
export function findUncloneable(root: unknown): string | undefined {
  // A set visits what is added along the way, so cycles and great depth cost no stack.
  const objects = new Set([root])
  const visit = (value: unknown): void => {
    if (Object(value) === value || typeof value === 'symbol') objects.add(value)
  }
  for (const value of objects) {
    if (typeof value === 'function' || typeof value === 'symbol') return typeof value
    if (!value || typeof value !== 'object') continue
    const kind = kindOf(value)
    if (Array.isArray(value) || kind === 'Set') (value as unknown[]).forEach(visit)
    else if (isPlainObject(value)) Object.values(value).forEach(visit)
    else if (kind === 'Map') [...(value as Map<unknown, unknown>)].flat().forEach(visit)
    else if (!WHOLE_KINDS.test(kind) && !ArrayBuffer.isView(value)) {
      return kind === 'Object' ? 'class instance' : kind
    }
  }
}
