import type { Entry, Fields } from '../cache'
import type { Bag } from './bag'
import { agree, agreeInAll, type IdOf } from './copies'
import { blankField, type Field, type Origin } from './order'

/** All that is known about one entity. */
export interface Entity {
  /** The entries whose base has a copy of it. */
  holders: Bag<Entry>
  /** While all its fields have always come together: a copy. Most rows of a list never need more. */
  whole: Fields | undefined
  /** The record of each field of `whole`, but for its value. Entities that came together share it. */
  stamps: Readonly<Field>
  /** After that, a record for each field. */
  fields: Map<string, Field> | undefined
}

const UNHEARD_OF = blankField(undefined)
/** The stamps of a copy that only filled a gap. */
const SEEN = blankField(undefined)

/** An entity that nothing is known about. */
export function createEntity(): Entity {
  return { holders: undefined, whole: undefined, stamps: UNHEARD_OF, fields: undefined }
}

/** The record of each field of an entity, by name. */
export function fieldsOf(entity: Entity): Map<string, Field>
export function fieldsOf(entity: Entity | undefined): Map<string, Field> | undefined
export function fieldsOf(entity: Entity | undefined): Map<string, Field> | undefined {
  if (!entity || entity.fields) return entity?.fields
  const { whole, stamps } = entity
  const values = Object.entries(whole ?? {})
  entity.whole = undefined
  return (entity.fields = new Map(values.map(([name, value]) => [name, { ...stamps, value }])))
}

/** What an origin makes of the stamps of a whole copy, or nothing if it is too old. */
export type Stamper = (stamps: Readonly<Field>) => Readonly<Field> | undefined

/** A stamper for one arrival, which works out each answer once. */
export function stamperOf(origin: Origin): Stamper {
  const answers = new Map<Field, Field | undefined>()
  return (stamps) => {
    if (!answers.has(stamps)) {
      const changes = origin.stamp(stamps, stamps === UNHEARD_OF)
      const next = changes && { ...stamps, isPrivate: false, ...changes }
      answers.set(stamps, next)
      // A second copy in the same arrival adds nothing to the first.
      if (next) answers.set(next, origin.stamp(next, false) && next)
    }
    return answers.get(stamps)
  }
}

/** Takes a copy in one piece if it is the first word of its entity, or repeats it. Says if it did. */
export function takeWhole(entity: Entity, copy: Fields, stamp: Stamper, idOf: IdOf): boolean {
  const { whole, fields } = entity
  if (fields || (whole && !agreeInAll(whole, copy, idOf))) return false
  const stamps = stamp(entity.stamps)
  if (!stamps && whole) return true
  // The cache keeps the older of two equal rows, and the newer must not live on here.
  entity.whole ??= copy
  entity.stamps = stamps ?? SEEN
  return true
}

/** What came of some values. */
interface Taken {
  /** One differed from the known value. */
  isDisputed: boolean
  /** One of those won. */
  hasChanged: boolean
  /** Of one, nothing tells whether it is the newer. */
  isUnordered: boolean
}

/** Takes the values that are newer than the known ones. */
export function takeValues(
  entity: Entity,
  values: Iterable<[string, unknown]>,
  origin: Origin,
  idOf: IdOf,
): Taken {
  const fields = fieldsOf(entity)
  let isDisputed = false
  let hasChanged = false
  let isUnordered = false
  for (const [name, value] of values) {
    const known = fields.get(name)
    const field = known ?? blankField(value)
    if (!known) fields.set(name, field)
    const differs = !known || !agree(known.value, value, idOf)
    isUnordered ||= !!known && !!origin.isUnordered?.(field, differs)
    const stamps = origin.stamp(field, differs)
    if (stamps) Object.assign(field, { value, isPrivate: false }, stamps)
    if (!known || !differs) continue
    isDisputed = true
    hasChanged ||= Object.is(field.value, value)
  }
  return { isDisputed, hasChanged, isUnordered }
}
