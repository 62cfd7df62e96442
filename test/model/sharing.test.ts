import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { createClient } from 'react-freshet/core'
import { expect, test } from 'vitest'
import { batch, patient } from './run'

// Few atoms and names, so that two random values often have parts in common.
const atom = fc.constantFrom(0, -0, 1, NaN, 'a', null, undefined, new Date(0), new Date(1))
const name = fc.constantFrom('a', 'b', 'length', 'constructor', '__proto__')
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    atom,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(name, tie('value'), { maxKeys: 3, noNullPrototype: true }),
    fc.array(fc.record({ id: fc.nat(2), a: tie('value') }, { noNullPrototype: true }), {
      maxLength: 3,
    }),
  ),
}))

/** A deep copy. It is frozen, so that any change to it throws. */
function copy(value) {
  if (!value || typeof value !== 'object') return value
  if (value instanceof Date) return new Date(value)
  return Object.freeze(
    Array.isArray(value) ? value.map(copy) : Object.fromEntries(copy(Object.entries(value))),
  )
}

function replace(previous, next) {
  const client = createClient()
  client.set('/data', previous)
  client.set('/data', next)
  return client.get('/data')
}

test('the cache holds exactly the new data, and keeps the old where it is equal', patient, () => {
  const property = fc.property(value, value, value, (kept, before, after) => {
    const previous = copy({ kept, other: before })
    const next = copy({ kept, other: after })
    const data = replace(previous, next)
    expect(isDeepStrictEqual(data, next)).toBe(true)
    expect(data.kept).toBe(previous.kept)
    expect(data === previous).toBe(isDeepStrictEqual(previous, next))
  })
  fc.assert(property, batch(500))
})

test('rows with an id keep their identity through any reordering or filtering', patient, () => {
  const rowsAndOrder = fc
    .array(value, { maxLength: 6 })
    .map((values) => copy(values.map((value, id) => ({ id, value }))))
    .chain((rows) => fc.tuple(fc.constant(rows), fc.shuffledSubarray([...rows.keys()])))
  const property = fc.property(rowsAndOrder, ([rows, order]) => {
    const data = replace(rows, copy(order.map((id) => rows[id])))
    expect(data.map((row) => rows.indexOf(row))).toEqual(order)
  })
  fc.assert(property, batch(200))
})
