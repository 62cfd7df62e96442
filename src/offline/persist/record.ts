import type { Snapshot, User } from '../../client'
import { fieldsOf, formatFor, type Format } from '../format'

/** One stored entry. */
export interface CacheRecord extends Snapshot {
  format: Format
  user?: User
  /** If `data` has been edited since it was loaded: what it was, and when the last edit was made. */
  edit?: { before: unknown; at: number }
  /** The app's `version` when it was written. */
  version: string | number
}

/** Whether a stored value is a sound record of the entry with this id, and of this user. */
export function isRecord(value: unknown, id: string, user: User): value is CacheRecord {
  const record = fieldsOf<CacheRecord>(value)
  const isNames = (list: unknown): boolean =>
    list === undefined || (Array.isArray(list) && list.every((name) => typeof name === 'string'))
  return (
    record.format === formatFor(user) &&
    record.user === user &&
    record.id === id &&
    record.data !== undefined &&
    Number.isFinite(record.updatedAt) &&
    (id.startsWith('#') ? Array.isArray(record.key) : record.key === undefined) &&
    isNames(record.tags) &&
    isNames(record.terms)
  )
}
