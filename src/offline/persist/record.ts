import type { User } from '../../cache'
import type { FieldDates, Snapshot } from '../../client'
import { fieldsOf, isKnown } from '../format'

/** One stored entry. */
export interface CacheRecord extends Snapshot {
  format: number
  user?: User
  /** Present if no schema has transformed the data, so that one can judge it. */
  checkable?: true
  /** For a list that has been edited since it was loaded: what it was. */
  edit?: { before: unknown }
  /** When the fields of its entities changed, if that was after `updatedAt`. */
  fieldDates?: FieldDates
  /** The app's `version` when it was written. */
  version: string | number
}

/** Whether a value is a list of names, each with a value that passes `test`. */
function isPairs(list: unknown, test: (value: unknown) => boolean): boolean {
  return Array.isArray(list) && list.every((pair) => typeof pair?.[0] === 'string' && test(pair[1]))
}

/** Whether a stored value is a sound record of the entry with this id, and of this user. */
export function isRecord(value: unknown, id: string, user: User): value is CacheRecord {
  const record = fieldsOf<CacheRecord>(value)
  const isNames = (list: unknown): boolean =>
    list === undefined || (Array.isArray(list) && list.every((name) => typeof name === 'string'))
  return (
    isKnown(record.format) &&
    record.user === user &&
    record.id === id &&
    record.data !== undefined &&
    Number.isFinite(record.updatedAt) &&
    (id.startsWith('#') ? Array.isArray(record.key) : record.key === undefined) &&
    isNames(record.tags) &&
    isNames(record.terms) &&
    isPairs(record.fieldDates ?? [], (dates) => isPairs(dates, Number.isFinite))
  )
}

/** Formats 1 and 2 sorted `order[b]&order[a]`, so such a record may hold the data of another order. */
export function mayBeMisfiled({ format, id }: CacheRecord): boolean {
  return format < 3 && /^[^#]*\?[^#]*%5B/.test(id)
}

/** The id that those formats gave the entry with this one. */
export function sortedIdOf(id: string): string {
  const nameOf = (pair: string): string => pair.split('=')[0]!
  const byName = (a: string, b: string): number =>
    +(nameOf(a) > nameOf(b)) - +(nameOf(a) < nameOf(b))
  return id.replace(
    /^([^?#]*\?)([^#]*)/,
    (_, path: string, search: string) => path + search.split('&').sort(byName).join('&'),
  )
}
