import type { Entry, Fields } from '../client'
import type { Bag } from './bag'
import { agree, agreeInAll } from './copies'
import { blankField, type Field, type Origin } from './order'
import type { IdOf } from './outline'

/** All that is known about one entity. */
export interface Entity {
  /** The entries whose base has a copy of it. */
  holders: Bag<Entry>
  /**
   * While all its fields have always come together: one record for them all, whose value is a copy.
   * Most rows of a large list never need more.
   */
  whole: Field | undefined
  /** After that, a record for each field. */
  fields: Map<string, Field> | undefined
}

/** An entity that nothing is known about. */
export function createEntity(): Entity {
  return { holders: undefined, whole: undefined, fields: undefined }
}

/** The record of each field of an entity, by name. */
export function fieldsOf(entity: Entity): Map<string, Field>
export function fieldsOf(entity: Entity | undefined): Map<string, Field> | undefined
export function fieldsOf(entity: Entity | undefined): Map<string, Field> | undefined {
  if (!entity || entity.fields) return entity?.fields
  const { whole } = entity
  const values = Object.entries(whole?.value ?? {})
  entity.whole = undefined
  return (entity.fields = new Map(values.map(([name, value]) => [name, { ...whole!, value }])))
}

/** Takes a copy in one piece if it is the first word of its entity, or repeats it. Says if it did. */
export function takeWhole(entity: Entity, copy: Fields, origin: Origin, idOf: IdOf): boolean {
  const { whole, fields } = entity
  if (fields || (whole && !agreeInAll(whole.value as Fields, copy, idOf))) return false
  const field = (entity.whole ??= blankField(copy))
  const stamps = origin(field, !whole)
  if (stamps) Object.assign(field, stamps).value = copy
  return true
}

/** Takes the values that are newer than the known ones. Says if any differed, and if one of those won. */
export function takeValues(
  entity: Entity,
  values: Iterable<[string, unknown]>,
  origin: Origin,
  idOf: IdOf,
): { isDisputed: boolean; hasChanged: boolean } {
  const fields = fieldsOf(entity)
  let isDisputed = false
  let hasChanged = false
  for (const [name, value] of values) {
    const known = fields.get(name)
    const field = known ?? blankField(value)
    if (!known) fields.set(name, field)
    const differs = !known || !agree(known.value, value, idOf)
    const stamps = origin(field, differs)
    if (stamps) Object.assign(field, { value }, stamps)
    if (!known || !differs) continue
    isDisputed = true
    hasChanged ||= Object.is(field.value, value)
  }
  return { isDisputed, hasChanged }
}
