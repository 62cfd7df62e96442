import fc from 'fast-check'
import { createClient, dehydrate, hydrate, mutate, url } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { connect } from './helpers'

const baseUrl = 'http://127.0.0.1:1/v1'

/** Which of `queries` a match finds. */
function found(queries, match, options = { baseUrl }) {
  const client = createClient(options)
  for (const query of queries) client.set(query, 1)
  client.remove(match)
  return queries.filter((query) => !client.get(query))
}

describe('a write makes a read stale', () => {
  test.each([
    ['in another escaping', () => ['/cities/Zürich', url`/cities/${'Zürich'}`]],
    ['the other way round', () => ['/cities/Z%c3%bcrich/streets', '/cities/Zürich']],
    ['whose parent is escaped', () => ['/users/a@b.c', url`/users/${'a@b.c'}/posts`]],
    ['that followed a link in full', (base) => [`${base}/todos?page=2`, '/todos/7']],
    ['when it is written in full itself', (base) => ['/todos', `${base}/todos/7`]],
  ])('%s', async (_, urls) => {
    const server = await connect()
    const base = `${server.url}/v1`
    const client = createClient({ baseUrl: base, staleTime: Infinity })
    const [read, written] = urls(base)
    await client.fetch(read)
    await mutate(client, { request: () => written })
    await client.fetch(read)
    expect(server.requests.map(({ method }) => method)).toEqual(['GET', 'POST', 'GET'])
  })
})

test('any name matches itself escaped, and no other name', () => {
  const name = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => !/[%/?#.]/.test(text))
  fc.assert(
    fc.property(name, (text) => {
      const [raw, escaped, other] = [`/a/${text}`, url`/a/${text}`, url`/a/${`${text}/b`}`]
      expect(found([raw, other], escaped)).toEqual([raw])
      expect(found([escaped, other], { url: raw })).toEqual([escaped])
    }),
    { seed: 1, numRuns: 100 },
  )
})

test.each([
  ['/a%2Fb', '/a/b'],
  ['/a%3Fb', '/a?b'],
  ['/a%252Fb', '/a%2Fb'],
  ['/a%FF', '/a%FE'],
])('%s is not %s', (one, other) => {
  expect(found([one, other], one)).toEqual([one])
  expect(found([one, other], other)).toEqual([other])
})

test('a URL in full finds no other origin, and no neighbour of the base', () => {
  const own = ['/todos', `${baseUrl}/todos`]
  const queries = [...own, 'http://127.0.0.1:2/todos', `${baseUrl}0/todos`]
  expect(found(queries, `${baseUrl}/todos`)).toEqual(own)
  expect(found(queries, { url: `${baseUrl}/todos` })).toEqual(own)
  expect(found(queries, { url: '/todos' })).toEqual(own)
  expect(found(queries, '/v1')).toEqual([own[1]])
})

test("a relative base is the page's", () => {
  vi.stubGlobal('location', new URL('http://127.0.0.1:1/app/page'))
  expect(found([`${baseUrl}/todos`], '/todos', { baseUrl: '/v1/' })).toHaveLength(1)
  expect(found(['/v1/todos'], `${baseUrl}/todos`, {})).toHaveLength(1)
})

test('the terms that an earlier version stored for a list still match, and match more', () => {
  const page = `${baseUrl}/cities/Z%C3%BCrich`
  const list = { key: ['cities'] }
  for (const match of [page, { url: page }, '/cities/Zürich', '/v1/cities/Z%C3%BCrich']) {
    const server = createClient()
    server.set(list, 1)
    const state = dehydrate(server)
    state.entries[0].terms = [`is ${page}`, '/v1/cities/Z%C3%BCrich', '/v1/cities', '/v1']
    const client = createClient({ baseUrl })
    hydrate(client, state)
    expect(client.get(list)).toBe(1)
    client.remove(match)
    expect(client.get(list)).toBeUndefined()
  }
})

describe('a long key', () => {
  const key = Array.from({ length: 20_000 }, (_, index) => index)

  test('costs the index a fixed number of terms', () => {
    const client = createClient()
    client.set({ key }, 1)
    client.set(`/${key.join('/')}`, 1)
    const set = vi.spyOn(Map.prototype, 'set')
    client.remove(['other'])
    const { length } = set.mock.calls
    set.mockRestore()
    expect(length).toBeGreaterThan(0)
    expect(length).toBeLessThan(200)
  })

  test.each([1, 14, 15, 16, 17, 19_999, 20_000])('is found by its first %d elements', (length) => {
    const start = key.slice(0, length)
    const neighbour = [...start.slice(0, -1), start.at(-1) * 10 + 1]
    expect(found([{ key }, { key: neighbour }], start)).toEqual([{ key }])
    const [path, near] = [`/${key.join('/')}?a=1`, `/${neighbour.join('/')}`]
    expect(found([path, near], `/${start.join('/')}`)).toEqual([path])
  })

  test('may be nested 256 deep, and no more', () => {
    const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 0)
    expect(createClient().get({ key: [nested(256)] })).toBeUndefined()
    for (const depth of [257, 100_000]) {
      expect(() => createClient().get({ key: [nested(depth)] })).toThrow('nested over 256 deep')
    }
  })
})

describe('nested params', () => {
  test.each([
    [
      { filter: { state: 'open', owner: { id: 1 }, none: null } },
      'filter[state]=open&filter[owner][id]=1',
    ],
    [{ filter: { tag: ['a', 'b'], 'id[]': [1] } }, 'filter[tag]=a&filter[tag]=b&filter[id][]=1'],
    [{ sort: [{ by: 'a' }, { by: 'b' }] }, 'sort[0][by]=a&sort[1][by]=b'],
    [{ at: { after: new Date(0) }, empty: {} }, 'at[after]=1970-01-01T00:00:00.000Z'],
  ])('%j are written with brackets', async (params, search) => {
    const { client, requests } = await connect()
    await client.fetch({ url: '/a', params })
    expect(decodeURIComponent(requests[0].url)).toBe(`/a?${search}`)
    expect(client.get(`/a?${search}`)).toBe('ok')
  })

  test('keep their text as text', async () => {
    const { client, requests } = await connect()
    await client.fetch({ url: '/a', params: { f: { 'a&b=#': 'c&d=#' } } })
    expect([...new URL(requests[0].url, baseUrl).searchParams]).toEqual([['f[a&b=#]', 'c&d=#']])
  })

  test('are refused if they form a cycle', async () => {
    const filter = {}
    filter.self = filter
    await expect(createClient().fetch({ url: '/a', params: { filter } })).rejects.toThrow(
      'The param "filter[self]',
    )
  })
})

test('params keep their order within one bracketed name, in the URL and in the entry', async () => {
  const { client, requests } = await connect()
  await client.fetch({ url: '/a', params: { page: 1, order: { title: 'asc', year: 'desc' } } })
  await client.fetch({ url: '/a', params: { page: 1, order: { year: 'desc', title: 'asc' } } })
  await client.fetch('/a?order[year]=desc&page=1&order[title]=asc')
  expect(requests.map(({ url }) => decodeURIComponent(url))).toEqual([
    '/a?page=1&order[title]=asc&order[year]=desc',
    '/a?page=1&order[year]=desc&order[title]=asc',
  ])
})
