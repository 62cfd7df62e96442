import { expect, test } from 'vitest'
import { createRepeatTest } from '../../src/writes'
import { add, begin, setUp } from './helpers'

/** How often a loaded row is looked into while `count` overlapping writes add a row and confirm it. */
async function looksAtRow(count) {
  const { client } = setUp()
  let looks = 0
  const watched = new Proxy({ id: 'old' }, { get: (row, name) => (looks++, row[name]) })
  client.set('/rows', [{ id: 'first' }, watched])
  const definition = {
    optimistic: (n, update) => update('/rows', add({ id: `guess ${n}` })),
    confirm: (saved, _, update) => update('/rows', add(saved)),
  }
  const ids = Array.from({ length: count }, (_, n) => n)
  const writes = ids.map((n) => begin(client, definition, n))
  for (const id of ids) await writes[id].succeed({ id })
  const total = looks
  expect(client.get('/rows').map(({ id }) => id)).toEqual(['first', 'old', ...ids])
  return total
}

test('overlapping confirmed writes look at a loaded row for each write, not for each pair', async () => {
  expect(await looksAtRow(50)).toBeLessThanOrEqual(12 * (await looksAtRow(5)))
})

test('a confirmation that equals its guess does not run the later updaters again', async () => {
  const { client } = setUp()
  client.set('/rows', [])
  let runs = 0
  const edit = (id, update) => update('/rows', (rows) => (runs++, [...rows, { id }]))
  const definition = { optimistic: edit, confirm: ({ id }, _, update) => edit(id, update) }
  const ids = Array.from({ length: 20 }, (_, n) => n)
  const writes = ids.map((n) => begin(client, definition, n))
  for (const id of ids) await writes[id].succeed({ id })
  expect(client.get('/rows').map(({ id }) => id)).toEqual(ids)
  expect(runs).toBe(2 * ids.length)
})

test.each([
  ['a list', add],
  [
    'a row of a list',
    (note) =>
      ([row]) => [{ ...row, notes: [...row.notes, note] }],
  ],
])('what a pending write adds to %s is searched once, however often it runs', async (_, adder) => {
  const { client } = setUp()
  client.set('/rows', [{ id: 'first', notes: [] }])
  let looks = 0
  const watched = {
    id: 'last',
    get text() {
      return ++looks
    },
  }
  const confirm = (saved, _, update) => update('/rows', adder(saved))
  const optimistic = (_, update) => update('/rows', (rows) => rows)
  const writes = Array.from({ length: 9 }, () => begin(client, { optimistic, confirm }))
  begin(client, { optimistic: (_, update) => update('/rows', adder(watched)) })
  looks = 0
  for (const [n, write] of writes.entries()) await write.succeed({ id: `saved ${n}` })
  expect(looks).toBe(1)
})

test('a row that was no repeat at first is known as one when a later reply brings it', async () => {
  const { client } = setUp()
  client.set('/rows', [])
  begin(client, { optimistic: (_, update) => update('/rows', add({ id: 2 })) })
  client.set('/rows', [{ id: 1 }])
  expect(client.get('/rows')).toEqual([{ id: 1 }, { id: 2 }])
  client.set('/rows', [{ id: 1 }, { id: 2 }])
  expect(client.get('/rows')).toEqual([{ id: 1 }, { id: 2 }])
})

test('a note is known as a repeat when it comes inside a row that was there', async () => {
  const { client } = setUp()
  const withNotes = (...ids) => [{ id: 'row', notes: ids.map((id) => ({ id })) }]
  client.set('/rows', withNotes())
  const addNote = ([row]) => [{ ...row, notes: [...row.notes, { id: '2' }] }]
  begin(client, { optimistic: (_, update) => update('/rows', addNote) })
  client.set('/rows', withNotes(1))
  expect(client.get('/rows')).toEqual(withNotes(1, '2'))
  client.set('/rows', withNotes(1, 2))
  expect(client.get('/rows')).toEqual(withNotes(1, 2))
})

const [a, b] = [{ id: 1, notes: [{ id: 5 }] }, { id: 2 }]
const page = { rows: [a] }

test.each([
  ['at the top', [a, b], [{ id: 2 }, a, b], true],
  ['as the same object', [a, b], [a, b, b], true],
  ['with its id as text', [a, b], [a, b, { id: '1' }], true],
  ['in place of another', [a, b], [a, a], true],
  ['within a row', [a, b], [{ ...a, notes: [...a.notes, { id: 5 }] }, b], true],
  ['on another page', { pages: [page] }, { pages: [{ ...page }, page] }, true],
  ['in another group', { open: [a], done: [] }, { open: [a], done: [a] }, false],
  ['that has only moved', [a, b], [b, a], false],
  ['that was edited', [a, b], [a, { ...b, done: true }], false],
  ['that was there twice before', [a, a], [b, a, a], false],
])('whether a row %s is a repeat', (_, before, after, isRepeat) => {
  expect(createRepeatTest()(before, before, after)).toBe(isRepeat)
})
