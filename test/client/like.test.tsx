import fc from 'fast-check'
import { createClient, dehydrate, getAll, hydrate, mutate, useIsFetching } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { connect, createApi, mount, openTab, pass, read, readList, step } from '../together/support'

function finds(like, key) {
  const client = createClient()
  client.set({ key }, 'data')
  return getAll(client, { like }).length === 1
}

test.each([
  [['t', { a: 1 }], ['t', { a: 1, b: 2 }, 'more'], true],
  [['t', { a: 1, b: 2 }], ['t', { a: 1 }], false],
  [['t', { a: 1 }], ['t', { a: 10 }], false],
  [['t', { a: 1 }], ['t', { a: '1' }], false],
  [['t', { a: 1 }], ['t', { b: { a: 1 } }], false],
  [['t', { a: { b: 1 } }], ['t', { a: { b: 1, c: 2 } }], true],
  [['t', { a: undefined }], ['t', { a: 1 }], true],
  [['t', { a: null }], ['t', {}], false],
  [['t', {}], ['t', []], false],
  [['t', {}], ['t'], false],
  [[['post']], [['post', 'list'], { type: 'query' }], true],
  [[['list']], [['post', 'list']], false],
  [[{ ids: [{ id: 1 }] }], [{ ids: [{ id: 1, v: 2 }, { id: 2 }] }], true],
  [[{}, 'b'], [{ a: 1 }, 'c'], false],
  [[{ on: new Date(0) }], [{ on: new Date(0), a: 1 }], true],
  [[{ on: new Date(0) }], [{ on: new Date(1) }], false],
  [[{ s: new Set([1]) }], [{ s: new Set([1, 2]) }], false],
  [[{ z: 1n }], [{ m: new Map([['a', { b: 1 }]]), q: new URLSearchParams('a=(,'), z: 1n }], true],
  [[{ b: 1 }], [{ a: '","b":1' }], false],
  [[{ 'b:,': '\\' }], [{ a: '}]\n\u2028"', 'b:,': '\\' }], true],
])('%o in %o: %s', (like, key, isFound) => expect(finds(like, key)).toBe(isFound))

test('agrees with containment by value, whatever text the keys hold', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\,:[]{}()\n'), maxLength: 2 })
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, fc.constantFrom(null, 1, -1.5)),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(text, tie('value'), { maxKeys: 3 }),
    ),
  }))
  const isNested = (item) => typeof item === 'object' && item !== null
  const contains = (whole, part) =>
    isNested(whole) && isNested(part) && Array.isArray(whole) === Array.isArray(part)
      ? Object.keys(part).every((name) => contains(whole[name], part[name]))
      : whole === part
  const trimmed = (item) => {
    if (!isNested(item)) return item
    const kept = Object.entries(item)
      .slice(0, 2)
      .map(([name, part]) => [name, trimmed(part)])
    return Array.isArray(item) ? kept.map(([, part]) => part) : Object.fromEntries(kept)
  }
  const property = fc.property(value, value, (a, b) => {
    for (const [whole, part] of [
      [a, b],
      [a, trimmed(a)],
      [trimmed(a), a],
    ])
      expect(finds([part], [whole])).toBe(contains(whole, part))
  })
  fc.assert(property, { seed: 1, numRuns: 300 })
})

test.each([['todos'], [{ state: 'open' }], [null]])('like: %j is refused', (like) => {
  expect(() => createClient().remove({ like })).toThrow('like must be an array')
})

const OPEN = { like: ['todos', { state: 'open' }] }
const keyOf = (state, page) => ['todos', { state, page }]

/** Three mounted pages, of which two are open. `loads` names those that have loaded since. */
async function threePages(client) {
  const loads = []
  const fn = (name) => () => new Promise((end) => setTimeout(end, 100, loads.push(name)))
  for (const [state, page] of [
    ['open', 1],
    ['open', 2],
    ['done', 1],
  ])
    read(client, { key: keyOf(state, page), fn: fn(state + page) })
  await pass(200)
  loads.length = 0
  return loads
}

const invalidating = { fn() {}, invalidates: [OPEN] }

test.each([
  ['invalidate', (client) => client.invalidate(OPEN)],
  ['remove', (client) => client.remove(OPEN)],
  ["a write's invalidates", (client) => mutate(client, invalidating)],
])('%s reloads what it finds, and no more', async (_, act) => {
  const client = createClient()
  const loads = await threePages(client)
  await step(() => act(client))
  await pass(200)
  expect(loads).toEqual(['open1', 'open2'])
})

test.each([
  ['invalidate', (client) => client.invalidate(OPEN)],
  ["a write's invalidates", (client) => mutate(client, invalidating)],
])('%s reaches keys that only another tab holds', async (_, act) => {
  const api = createApi({})
  const [here, there] = [openTab(api), openTab(api)]
  const loads = await threePages(there)
  here.cancel()
  await step(() => act(here))
  await pass(400)
  expect(loads).toEqual(['open1', 'open2'])
})

test('useIsFetching counts it, follows a change of pattern, and cancel stops it', async () => {
  const client = createClient()
  await threePages(client)
  let state = 'open'
  const count = mount(client, () => useIsFetching({ like: ['todos', { state }] }), { read: Number })
  await step(() => client.invalidate())
  expect(count.now()).toBe(2)
  await step(() => client.cancel(OPEN))
  expect(count.now()).toBe(0)
  state = 'done'
  await count.update()
  expect(count.now()).toBe(1)
})

test('update.all edits it, and dehydrate includes it', async () => {
  const client = createClient()
  await threePages(client)
  const optimistic = (_, update) => update.all(OPEN, () => 'edited')
  await step(() => mutate(client, { fn() {}, optimistic }))
  expect(getAll(client).map(({ data }) => data)).toEqual(['edited', 'edited', 3])
  const other = createClient()
  hydrate(other, dehydrate(client, { include: OPEN }))
  expect(getAll(other).map(({ key }) => key)).toEqual([keyOf('open', 1), keyOf('open', 2)])
})

test("finds a list by its pages' keys, as an array does, also after hydration", async () => {
  const client = connect(createApi({}))
  const page = (page) => ({ key: keyOf('open', page), fn: () => [page] })
  await readList(client, { key: ['feed'], initial: 1, page, next: () => null })
  const other = createClient()
  hydrate(other, dehydrate(client))
  for (const each of [client, other]) {
    expect(getAll(each, OPEN).map(({ key }) => key)).toEqual([['feed']])
    expect(getAll(each, { like: ['todos', { state: 'done' }] })).toEqual([])
  }
})

test('an array that misses what like would find warns once, and one that misses nothing never', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const client = createClient()
  client.set({ key: ['notes', { state: 'open', page: 1 }] }, 'data')
  for (const match of [
    ['notes'],
    ['notes', { state: 'done' }],
    ['notes', { state: 'open', page: 1 }],
  ])
    void client.invalidate(match)
  expect(warn).not.toHaveBeenCalled()
  void client.invalidate(['notes', { state: 'open' }])
  client.remove(['notes', { page: 1 }])
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"notes".*\{ like: \[/)]])
})
