import { isPlainObject } from '../../cache'
import { fieldsOf } from './fields'
import { clip, preview } from './preview'

/** One difference between two values. A side that lacks the field is `undefined`. */
export interface Change {
  path: string
  before: string | undefined
  after: string | undefined
}

const MOST_CHANGES = 12
const MOST_FIELDS = 20_000
const DEEPEST = 8

/** The first differences between two values, and whether those are all. Edits share what they keep. */
export function changesBetween(
  before: unknown,
  after: unknown,
): { changes: Change[]; isComplete: boolean } {
  const changes: Change[] = []
  let budget = MOST_FIELDS

  function read(value: unknown): Map<string, unknown> {
    const { size, at } = fieldsOf(value)
    return new Map(Array.from({ length: size }, (_, index) => at(index)))
  }

  function compare(path: string[], old: unknown, next: unknown): void {
    if (Object.is(old, next) || changes.length > MOST_CHANGES) return
    const areLists = Array.isArray(old) && Array.isArray(next)
    const canOpen =
      (areLists || (isPlainObject(old) && isPlainObject(next))) && path.length < DEEPEST
    if (canOpen && (budget -= fieldsOf(old).size + fieldsOf(next).size) >= 0) {
      const [left, right] = [read(old), read(next)]
      if (areLists) dropShared(left, right)
      for (const name of new Set([...left.keys(), ...right.keys()])) {
        compare([...path, clip(name)], left.get(name), right.get(name))
      }
      return
    }
    const [before, after] = [old, next].map((side) => (side === undefined ? side : preview(side)))
    // Equal text is no news: a hidden field, or a new Date of the same moment.
    if (before !== after || canOpen) changes.push({ path: path.join('.') || 'data', before, after })
  }

  compare([], before, after)
  return { changes: changes.slice(0, MOST_CHANGES), isComplete: changes.length <= MOST_CHANGES }
}

/** Leaves out the end that two lists share, so that one new row does not change all after it. */
function dropShared(left: Map<string, unknown>, right: Map<string, unknown>): void {
  while (left.size && right.size) {
    const [lastLeft, lastRight] = [`${left.size - 1}`, `${right.size - 1}`]
    if (!Object.is(left.get(lastLeft), right.get(lastRight))) return
    left.delete(lastLeft)
    right.delete(lastRight)
  }
}
