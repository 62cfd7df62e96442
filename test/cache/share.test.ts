import { runInNewContext } from 'node:vm'
import { createClient } from 'react-freshet/core'
import { describe, expect, test } from 'vitest'

/** What the cache holds after `next` has replaced `previous`. */
function replace(previous, next) {
  const client = createClient()
  client.set('/data', previous)
  client.set('/data', next)
  return client.get('/data')
}

describe('keeps the identity of', () => {
  test('a reloaded result that is equal', async () => {
    const client = createClient({ staleTime: 0 })
    const query = { key: ['data'], fn: () => ({ rows: [{ at: new Date(5), score: NaN }] }) }
    expect(await client.fetch(query)).toBe(await client.fetch(query))
  })

  test('the parts around a change', () => {
    const previous = { before: [1], changed: { same: {}, value: 1 }, after: [2] }
    const next = { before: [1], changed: { same: {}, value: 2 }, after: [2] }
    const data = replace(previous, next)
    expect(data).toEqual(next)
    expect(data.before).toBe(previous.before)
    expect(data.after).toBe(previous.after)
    expect(data.changed.same).toBe(previous.changed.same)
  })

  test('rows with an id that moved, and the parts of one that moved and changed', () => {
    const row = (id, title = 'old') => ({ id, title, author: { name: `Author ${id}` } })
    const previous = [row(1), row(2)]
    const data = replace(previous, [row(2), row(3), row(2, 'new'), row(1)])
    expect(data[0]).toBe(previous[1])
    expect(data[2].author).toBe(previous[1].author)
    expect(data[3]).toBe(previous[0])
  })

  test("another realm's objects and arrays", () => {
    const [previous, next] = [1, 2].map(() => runInNewContext('({ rows: [{ id: 1 }] })'))
    expect(replace(previous, next)).toBe(previous)
  })
})

describe('lets through intact', () => {
  class Money {
    constructor(cents) {
      this.cents = cents
    }
  }
  class Rows extends Array {}

  test.each([
    ['a Date', (value) => new Date(value)],
    ['a Map', (value) => new Map([['value', value]])],
    ['a Set', (value) => new Set([value])],
    ['a class instance', (value) => new Money(value)],
    ['an Array subclass', (total) => Object.assign(Rows.of('row'), { total })],
    ['a typed array', (value) => Uint8Array.of(value)],
  ])('%s', (_, make) => {
    const value = make(2)
    expect(replace({ value: make(1) }, { value }).value).toBe(value)
    expect(replace([make(1)], [value])[0]).toBe(value)
  })

  test.each([
    [{ a: undefined }, { b: undefined }],
    [{ a: 1, b: 2 }, { a: 1 }],
    [[], {}],
    [{ length: 0 }, []],
    [Rows.of(1), [1]],
    [{}, { constructor: Object }],
    [[0], [-0]],
    [[1, 2], [1]],
    [{ a: null }, { a: {} }],
    [{ a: 1 }, JSON.parse('{"__proto__":{}}')],
  ])('the difference between %o and %o', (previous, next) => {
    expect(replace(previous, next)).toStrictEqual(next)
    expect(replace([previous], [next])).toStrictEqual([next])
  })

  test('a __proto__ field', () => {
    const parse = (count) => JSON.parse(`{"__proto__":{"admin":true},"count":${count}}`)
    const data = replace(parse(1), parse(2))
    expect(JSON.stringify(data)).toBe(JSON.stringify(parse(2)))
    expect(Object.getPrototypeOf(data)).toBe(Object.prototype)
  })

  test('an object with no prototype', () => {
    const make = (count) => Object.assign(Object.create(null), { same: [], count })
    expect(Object.getPrototypeOf(replace(make(1), make(2)))).toBeNull()
  })

  test('a cycle', () => {
    const make = (name) => {
      const parent = { name, same: [], children: [] }
      parent.children.push({ parent })
      return parent
    }
    const data = replace(make('old'), make('new'))
    expect(data.children[0].parent).toBe(data)
    expect(data.name).toBe('new')
  })

  test('data 100,000 levels deep, and still shares what is beside it', () => {
    const make = (leaf) => {
      let deep = leaf
      for (let depth = 0; depth < 100_000; depth++) deep = [deep]
      return { deep, same: [] }
    }
    const previous = make('old')
    const data = replace(previous, make('new'))
    let leaf = data.deep
    while (Array.isArray(leaf)) [leaf] = leaf
    expect([leaf, data.same === previous.same]).toEqual(['new', true])
  })

  test('data with a getter that throws', () => {
    const next = {
      get secret() {
        throw new Error('Not loaded')
      },
    }
    expect(replace({ secret: 1 }, next) === next).toBe(true)
  })
})
