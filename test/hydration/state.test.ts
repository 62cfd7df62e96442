import { readFileSync } from 'node:fs'
import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { createClient, dehydrate, hydrate, mutate, toScriptJson } from 'react-freshet/core'
import { expect, test, vi } from 'vitest'
import { json, serve } from '../support/server'

function stateWith(data, query = '/a') {
  const server = createClient()
  server.set(query, data)
  return dehydrate(server)
}

function hydrated(state, options) {
  const client = createClient(options)
  hydrate(client, state)
  return client
}

test('fresh data is not asked for again, whatever baseUrl each side has', async () => {
  const api = await serve((_, response) => json(response, ['row']))
  const server = createClient({ baseUrl: api.url })
  await server.prefetch({ url: '/rows', params: { b: 2, a: 1 } })
  const browser = hydrated(toScriptJson(dehydrate(server)), {
    baseUrl: `${api.url}/proxy`,
    staleTime: 60_000,
  })
  expect(await browser.fetch('/rows?a=1&b=2')).toEqual(['row'])
  expect(api.requests).toHaveLength(1)
})

test('errors and header values stay on the server', async () => {
  const api = await serve(({ url }, response) =>
    url === '/broken' ? json(response, { message: 'secret trace' }, 400) : json(response, url),
  )
  const server = createClient({ baseUrl: api.url, headers: { cookie: 'secret cookie' } })
  const own = (url) => ({ url, headers: { authorization: 'secret token' } })
  await server.prefetch('/broken')
  await server.prefetch({ key: ['built'], fn: async ({ load }) => (await load(own('/a'))).length })
  const stillLoading = server.prefetch(own('/b'))

  const state = dehydrate(server)
  expect(JSON.stringify(state)).not.toContain('secret')
  expect(hydrated(state).get({ key: ['built'] })).toBeUndefined()
  await stillLoading
})

test('optimistic edits stay on the server', () => {
  const server = createClient()
  server.set('/count', 1)
  void mutate(server, {
    fn: () => new Promise(() => {}),
    optimistic: (_, update) => update('/count', (count) => count + 1),
  })
  expect([server.get('/count'), hydrated(dehydrate(server)).get('/count')]).toEqual([2, 1])
})

test('include picks entries, and streamed leaves out those already sent', () => {
  const server = createClient()
  const taken = (options) => {
    const browser = hydrated(dehydrate(server, options))
    return [browser.get('/a'), browser.get('/b')]
  }
  server.set('/a', 1)
  server.set('/b', 2)
  expect(taken({ include: '/a' })).toEqual([1, undefined])
  expect(taken({ streamed: true })).toEqual([undefined, 2])
  server.set('/a', 3)
  expect(taken({ streamed: true })).toEqual([3, undefined])
  expect(taken()).toEqual([3, 2])
})

test('a state holds no undefined field, which some serialisers refuse', () => {
  const state = stateWith({ a: 1 })
  expect(JSON.parse(JSON.stringify(state))).toStrictEqual(state)
})

test('a key with a URL in it crosses as plain data and finds its entry', () => {
  const query = { key: ['page', { at: new URL('http://localhost/a') }] }
  const state = stateWith('A', query)
  expect(hydrated(structuredClone(state)).get(query)).toBe('A')
  expect(hydrated(toScriptJson(state)).get(query)).toBe('A')
})

test('version 1 opens, with its values, keys, tags and links', async () => {
  const text = readFileSync(new URL('./fixtures/state-v1.json', import.meta.url), 'utf8')
  const fetch = vi.fn(async () => Response.json('reloaded'))
  const open = () => hydrated(text, { staleTime: Infinity, baseUrl: 'http://localhost', fetch })
  const day = new Date('2025-12-31')
  const report = { key: ['report', day], fn: () => 'rebuilt' }

  const client = open()
  expect(await client.fetch('/me')).toStrictEqual({
    name: '<first>',
    joined: new Date('2025-03-01'),
    credit: 12n,
    roles: new Set(['admin']),
    limits: new Map([['daily', Infinity]]),
    note: undefined,
    price: { $: 5 },
  })
  expect(await client.fetch(report)).toEqual([1, 2])
  expect(client.get('/news?page=2')).toBeNull()
  expect(await client.fetch('/news?page=2')).toBe('reloaded')
  await client.invalidate({ tag: 'account' })
  expect(await client.fetch(report)).toBe('rebuilt')

  const other = open()
  other.remove(({ key }) => key?.[1].getTime() === day.getTime())
  expect(other.get(report)).toBeUndefined()
})

test('any plain data comes back the same, as text and as a script expression', () => {
  const anything = fc.anything({
    key: fc.oneof(fc.string(), fc.constantFrom('$', 'value', '__proto__', 'toJSON')),
    values: [
      fc.double(),
      fc.string({ unit: 'binary' }),
      fc.constantFrom('</script>', '<!--', '\u2028', '\ud800', null, undefined, true),
    ],
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
  })
  fc.assert(
    fc.property(anything, (value) => {
      const text = toScriptJson(stateWith([value]))
      expect(text).not.toMatch(/[<>&\u2028\u2029]/)
      expect(hydrated(text).get('/a')).toEqual([value])
      expect(hydrated(runInNewContext(`(${text})`)).get('/a')).toEqual([value])
    }),
    { seed: 5, numRuns: 150 },
  )
})

const cycle = {}
cycle.self = cycle

test.each([
  ['Blob', new Blob([])],
  ['cycle', cycle],
  ['class instance', new (class Money {})()],
  ['Function', { run() {} }],
])('toScriptJson names the entry that holds a %s', (kind, data) => {
  expect(() => toScriptJson(stateWith(data, '/files?token=1'))).toThrow(
    `Cannot write /files into a page: it holds a ${kind}.`,
  )
})

const good = () => stateWith('A')
const withEntry = (entry) => ({ ...good(), entries: [...good().entries, entry] })

test.each([
  ['a later version', () => ({ ...good(), version: 4 }), 'version 4'],
  ['cut text', () => toScriptJson(good()).slice(0, -9), 'JSON'],
  ["another library's state", () => ({ queries: [], mutations: [] }), 'not what dehydrate'],
  ['a number', () => 7, 'not what dehydrate'],
  ['a null entry', () => withEntry(null), 'not what dehydrate'],
  ['an entry with no stamp', () => withEntry({ id: '/b', data: 1 }), 'not what dehydrate'],
  [
    'an unknown tag',
    () => ({ ...withEntry({ id: '/b', data: { $: 'Regex' }, updatedAt: 1 }), tagged: true }),
    'unknown kind',
  ],
])('%s is reported, and none of it is taken', (_, makeState, cause) => {
  const onError = vi.fn()
  expect(hydrated(makeState(), { onError }).get('/a')).toBeUndefined()
  expect(onError.mock.calls).toMatchObject([
    [{ message: expect.stringContaining(cause) }, { kind: 'storage' }],
  ])
})

test('no state is no error', () => {
  const onError = vi.fn()
  hydrated(undefined, { onError })
  hydrated(null, { onError })
  expect(onError).not.toHaveBeenCalled()
})
