import type { Snapshot } from '../../client'
import { FORMAT, fieldsOf } from '../format'

/** One stored entry. */
export interface CacheRecord extends Snapshot {
  format: typeof FORMAT
  /** The app's `version` when it was written. */
  version: string | number
}

/** Whether a stored value is a sound record of the entry with this id. */
export function isRecord(value: unknown, id: string): value is CacheRecord {
  const record = fieldsOf<CacheRecord>(value)
  const isNames = (list: unknown): boolean =>
    list === undefined || (Array.isArray(list) && list.every((name) => typeof name === 'string'))
  return (
    record.format === FORMAT &&
    record.id === id &&
    record.data !== undefined &&
    Number.isFinite(record.updatedAt) &&
    (id.startsWith('#') ? Array.isArray(record.key) : record.key === undefined) &&
    isNames(record.tags) &&
    isNames(record.terms)
  )
}
