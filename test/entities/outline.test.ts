// The index moves between versions of data by their differences. Whatever the way, it must end as
// a search of the data would find it.

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { branchesOf } from '../../src/entities/graph'
import { Outline } from '../../src/entities/outline'

const IDS = ['a', 'b', 'c']
const idOf = ({ id }) => id

/** New branches whose children are any branches: old or new, so they may be shared or form cycles. */
const step = fc.record({
  branches: fc.array(
    fc.record({
      kind: fc.constantFrom('array', 'object', ...IDS),
      children: fc.array(fc.nat(11), { maxLength: 4 }),
    }),
    { maxLength: 5 },
  ),
  root: fc.nat(6),
  edited: fc.constantFrom(...IDS),
  change: fc.constantFrom(['mark', 1], ['mark', 2], ['id', 'c'], ['0', null], ['0', { id: 'new' }]),
})

function grow(pool, branches) {
  const made = branches.map(({ kind }) =>
    kind === 'array' ? [] : kind === 'object' ? {} : { id: kind },
  )
  pool.unshift(...made)
  branches.forEach(({ children }, n) => children.forEach((at, key) => (made[n][key] = pool[at])))
}

const copiesIn = (data) => [...branchesOf(data)].filter(idOf)
const without = (all, others) => all.filter((one) => !others.includes(one))

function expectSame(found, wanted) {
  expect([found.length, without(wanted, found)]).toEqual([wanted.length, []])
}

test('it finds what a search finds, through any versions and rewrites', () => {
  const property = fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
    const outline = new Outline(idOf)
    const pool = []
    const held = new Set()
    let data
    for (const { branches, root, edited, change } of steps) {
      grow(pool, branches)
      const [before, after] = [copiesIn(data), copiesIn(pool[root])]
      const { added, removed } = outline.diffTo(pool[root])
      expectSame(
        added.map(({ branch }) => branch),
        without(after, before),
      )
      expectSame(
        removed.map(({ branch }) => branch),
        without(before, after),
      )

      const [name, value] = change
      const isDue = (copy) => copy.id === edited && copy[name] !== value
      data = outline.rewrite([edited], (copy) => (isDue(copy) ? [change] : []))
      const copies = copiesIn(data)
      expect(copies.filter(isDue)).toEqual([])
      if (!after.some(isDue)) expect(data).toBe(pool[root])
      pool.unshift(...branchesOf(data))

      outline.moveTo(data)
      for (const id of IDS)
        expectSame(
          outline.copiesOf(id),
          copies.filter((copy) => copy.id === id),
        )
      const { found, lost } = outline.takeNews()
      for (const id of lost) held.delete(id)
      for (const { id } of found) held.add(id)
      expect(held).toEqual(new Set(copies.map(idOf)))
    }
  })
  fc.assert(property, { seed: 1, numRuns: Number(process.env.MODEL_RUNS ?? 300) })
})
