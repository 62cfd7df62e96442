import { createClient } from 'react-freshet/core'
import { describe, expect, test } from 'vitest'
import { hasOwnHeaders, identify } from '../../src/client'

function isOneEntry(first, second) {
  const client = createClient({ baseUrl: 'http://localhost' })
  client.set(first, 'data')
  return client.get(second) === 'data'
}

const post = (body) => ({ url: '/u', method: 'POST', body })
const key = (...key) => ({ key })

describe('requests', () => {
  test.each([
    ['/u', { url: '/u' }],
    ['/u', { url: '/u', method: 'get', as: 'json', params: {}, headers: {} }],
    ['/u', { url: '/u', params: { a: undefined, b: null }, staleTime: 1, tags: ['x'] }],
    ['/u', '/u?'],
    ['/u', '/u#section'],
    ['/u?a=1&b=2', { url: '/u', params: { b: 2, a: 1 } }],
    ['/u?a=1&b=2', { url: '/u?b=2', params: { a: '1' } }],
    ['/u?a=1&a=2', { url: '/u', params: { a: [1, 2] } }],
    ['/u?q=a+b', '/u?q=a%20b'],
    ['http://localhost/u', new URL('http://localhost/u')],
    [post({ a: 1, b: 2 }), { ...post({ b: 2, a: 1, c: undefined }), method: 'post' }],
    [
      { url: '/u', headers: { 'X-A': '1', 'x-b': '2' } },
      { url: '/u', headers: new Headers({ 'x-b': '2', 'x-a': '1' }) },
    ],
  ])('%j and %j are one entry', (first, second) => expect(isOneEntry(first, second)).toBe(true))

  test.each([
    ['/u', '/u/'],
    ['/u', 'http://localhost/u'],
    ['/u', post(undefined)],
    ['/u', { url: '/u', as: 'text' }],
    ['/u', { url: '/u', headers: { 'x-a': '1' } }],
    ['/u', key('/u')],
    ['/u?a=1&a=2', '/u?a=2&a=1'],
    ['/u?a=1&b=2', { url: '/u', params: { a: '1&b=2' } }],
    [post({ a: 1 }), post({ a: '1' })],
    [
      { url: '/u', headers: { 'x-a': '1' } },
      { url: '/u', headers: { 'x-a': '2' } },
    ],
  ])('%j and %j are two', (first, second) => expect(isOneEntry(first, second)).toBe(false))
})

describe('keys', () => {
  test.each([
    [
      { a: 1, b: { c: 2, d: 3 } },
      { b: { d: 3, c: 2 }, a: 1 },
    ],
    [{ a: 1 }, { a: 1, b: undefined }],
    [new Date(5), new Date(5)],
    [new Set([1, 2]), new Set([2, 1])],
    [new Map(Object.entries({ a: 1, b: 2 })), new Map(Object.entries({ b: 2, a: 1 }))],
    [NaN, NaN],
    [0, -0],
  ])('%o and %o are one entry', (a, b) => expect(isOneEntry(key(a), key(b))).toBe(true))

  test('values of different kinds are all different entries', () => {
    const date = new Date(12)
    const values = [
      ...[12, '12', 12n, '12n', date, date.toJSON(), new Date(13), [12], { 0: 12 }],
      ...[new Set([12]), new Set([[12, 12]]), new Map([[12, 12]]), new Map(), new Set(), [], {}],
      ...[null, undefined, NaN, Infinity, 'null', true, 'true', '', { a: null }],
      ...[new URL('http://localhost'), new URLSearchParams('a=1'), new URLSearchParams('a=2')],
    ]
    const client = createClient()
    values.forEach((value, position) => client.set(key(value), position))
    expect(values.map((value) => client.get(key(value)))).toEqual([...values.keys()])
  })

  test('an object may appear twice', () => {
    const part = { a: 1 }
    expect(isOneEntry(key([part, part]), key([{ a: 1 }, { a: 1 }]))).toBe(true)
  })
})

describe('a value with no identity', () => {
  const cycle = {}
  cycle.self = [cycle]

  test.each([
    ['Function', () => {}],
    ['Symbol', Symbol()],
    ['cycle', cycle],
    ['Blob', new Blob()],
    ['FormData', new FormData()],
    ['class instance', new (class Filter {})()],
  ])('throws in a key or a reading body: %s', (name, value) => {
    const client = createClient()
    expect(() => client.get(key({ value }))).toThrow(`cannot hold a ${name}`)
    expect(() => client.get(post({ value }))).toThrow(`cannot hold a ${name}`)
  })
})

// Stored and server-rendered data is found by these ids. To change one, change those formats' versions.
describe('the id format', () => {
  test.each([
    ['/users/1', '/users/1'],
    [{ url: '/u?b=a+b#top', params: { a: [2, 1] } }, '/u?a=2&a=1&b=a%20b'],
    [{ url: '/u', as: 'text' }, '/u#\n["GET","text",undefined]'],
    [post({ b: 1, a: 2 }), '/u#\n["POST","json",{"a":2,"b":1}]'],
    [{ url: '/u', headers: { 'X-A': '1' } }, '/u#\n["GET","json",undefined]\n[["x-a","1"]]'],
    [key(), '#'],
    [key('a\nb', 1.5, 2n, true, null, undefined), '#\n"a\\nb"\n1.5\n2n\ntrue\nnull\nundefined'],
    [key({ b: [1], a: {} }), '#\n{"a":{},"b":[1]}'],
    [key(new Date(0)), '#\nDate("1970-01-01T00:00:00.000Z")'],
    [key(new Set([2, 1]), new Map([['k', 1]])), '#\nSet(1,2)\nMap(["k",1])'],
    [key(new URLSearchParams('a=1')), '#\nURLSearchParams(a=1)'],
  ])('of %o is %j', (query, id) => expect(identify(query)).toBe(id))

  test('tells which requests have headers of their own', () => {
    const queries = [{ url: '/u', headers: { a: '1' } }, '/u', post('#\n\n'), key('a', 'b')]
    expect(queries.map((query) => hasOwnHeaders(identify(query)))).toEqual([
      true,
      false,
      false,
      false,
    ])
  })
})
