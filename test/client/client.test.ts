import { createClient, query, ValidationError } from 'react-freshet/core'
import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { cached, counting, derived, failure, setUp, tick } from '../cache/helpers'
import { json, serve } from '../support/server'

test('two spellings of a request share one trip to a real server', async () => {
  const { url, requests } = await serve((request, response) => json(response, request.url))
  const { fetch, get } = createClient({ baseUrl: url })
  const results = await Promise.all([
    fetch('/u?a=1&b=2'),
    fetch({ url: '/u', params: { b: 2, a: 1 } }),
  ])
  expect([...results, get('/u?b=2&a=1')]).toEqual(Array(3).fill('/u?a=1&b=2'))
  expect(requests).toHaveLength(1)
})

test('query() returns its argument', () => {
  const definition = { url: '/u' }
  expect(query(definition)).toBe(definition)
})

test('clients share nothing', () => {
  createClient().set('/a', 1)
  expect(createClient().get('/a')).toBeUndefined()
})

describe('staleTime', () => {
  test.each([
    ['by default', 2000, {}, {}, {}],
    ['where undefined is given', 2000, { staleTime: undefined }, { staleTime: undefined }, {}],
    ['by the client', 100, { staleTime: 100 }, {}, {}],
    ['by the query over the client', 200, { staleTime: 100 }, { staleTime: 200 }, {}],
    ['by the call over the query', 50, { staleTime: 100 }, { staleTime: 200 }, { staleTime: 50 }],
    ['beyond 2^31', 2 ** 32, { staleTime: 2 ** 32, gcTime: Infinity }, {}, {}],
  ])('%s keeps data fresh for %i ms', async (_, ms, onClient, onQuery, onCall) => {
    const { client } = setUp(onClient)
    const query = counting('data', onQuery)
    const seen = []
    for (const wait of [0, ms - 1, 1]) {
      await tick(wait)
      seen.push(await client.fetch(query, onCall))
    }
    expect(seen).toEqual([1, 1, 2])
  })

  test('of Infinity keeps it fresh for good', async () => {
    const { client } = setUp({ staleTime: Infinity, gcTime: Infinity })
    client.set(counting(), 'set')
    await tick(2 ** 40)
    expect(await client.fetch(counting())).toBe('set')
  })

  test('is not stretched by a clock that is set back', async () => {
    const { client } = setUp()
    client.set(counting(), 'set')
    vi.setSystemTime(Date.now() - 3_600_000)
    expect(await client.fetch(counting())).toBe(1)
  })
})

describe('set', () => {
  test('takes a value or an updater, and a key needs no fn', () => {
    const { client } = setUp()
    client.set({ key: ['count'] }, (count = 0) => count + 1)
    client.set({ key: ['count'] }, (count = 0) => count + 1)
    expect(client.get(counting('count'))).toBe(2)
  })

  test.each([null, 0, false, ''])('of %j is data', async (value) => {
    const { client } = setUp()
    client.set(counting(), value)
    expect(await client.fetch(counting())).toBe(value)
  })

  test('of undefined, or by an updater that throws, changes nothing', () => {
    const { client } = setUp()
    client.set('/a', 1)
    client.set('/a', undefined)
    client.set('/b', () => undefined)
    expect(() => client.set('/a', () => JSON.parse('{'))).toThrow(SyntaxError)
    expect([client.get('/a'), cached(client)]).toEqual([1, ['/a']])
  })
})

test('clear forgets everything at once', async () => {
  const { client } = setUp()
  const base = counting('base')
  await client.fetch(derived('top', (load) => load(base)))
  client.clear()
  expect(client.get(base)).toBeUndefined()
  await tick()
  expect(cached(client)).toEqual([])
})

test('prefetch fills the cache, and resolves even if the load fails', async () => {
  const { client } = setUp()
  expect(await client.prefetch(counting())).toBeUndefined()
  expect(await client.prefetch(derived('bad', () => Promise.reject(failure(404))))).toBeUndefined()
  expect(client.get(counting())).toBe(1)
})

test('an fn that resolves undefined gives null', async () => {
  expect(await createClient().fetch({ key: ['data'], fn: async () => {} })).toBeNull()
})

describe.each([
  ['Zod', z.object({ name: z.string().trim() })],
  ['Valibot', v.object({ name: v.pipe(v.string(), v.trim()) })],
])('a %s schema', (_, schema) => {
  test('has its output cached', async () => {
    const { client } = setUp()
    const query = derived('user', async () => ({ name: ' A ' }), { schema })
    await client.fetch(query)
    expect(client.get(query)).toEqual({ name: 'A' })
  })

  test('refuses other data for good, and the old data stays', async () => {
    const { client } = setUp({ staleTime: 0 })
    const query = derived('user', () => ({ name: 7 }), { schema })
    client.set(query, { name: 'A' })
    const error = await client.fetch(query).catch((error) => error)
    expect(error).toBeInstanceOf(ValidationError)
    expect([error.issues.length, query.fn.mock.calls.length]).toEqual([1, 1])
    expect(client.get(query)).toEqual({ name: 'A' })
  })
})
