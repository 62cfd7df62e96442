import { createClient, mutate } from 'react-freshet/core'
import { outbox } from 'react-freshet/offline'
import { openapi } from 'react-freshet/openapi'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { holdMessages, memoryStore } from '../offline/stand-ins'
import { json, serve } from '../support/server'

const api = openapi()

async function setUp(
  handler = (_, response) => json(response, 'ok', 200, { link: '<next>' }),
  options,
) {
  const { url, requests } = await serve(handler)
  const client = createClient({
    user: false,
    baseUrl: `${url}/v1`,
    retry: 0,
    staleTime: Infinity,
    ...options,
  })
  /** What the server gets for a request. */
  const sent = async (request) => {
    await client.request(request)
    return requests.at(-1)
  }
  return { url, client, requests, sent }
}

const formOf = ({ bytes, headers }) => new Response(bytes, { headers }).formData()

describe('the address', () => {
  test.each(['get', 'post', 'put', 'patch', 'delete', 'head', 'options'])('%s', async (name) => {
    const { sent } = await setUp()
    const { method, url } = await sent(api[name]('/users/{id}', { path: { id: 0 } }))
    expect([method, url]).toEqual([name.toUpperCase(), '/v1/users/0'])
  })

  test.each([
    ['a/b?c#d', 'a%2Fb%3Fc%23d'],
    ['{kind} $&', '%7Bkind%7D%20%24%26'],
    ['%2e%2e', '%252e%252e'],
    [['a,b', 2], 'a%2Cb,2'],
    [false, 'false'],
  ])('the path value %j stays in its segment', async (name, written) => {
    const { sent } = await setUp()
    const { url } = await sent(api.get('/files/{name}/as.{kind}', { path: { name, kind: 'csv' } }))
    expect(url).toBe(`/v1/files/${written}/as.csv`)
  })

  test.each([
    [undefined, 'is missing'],
    [null, 'is missing'],
    ['', 'cannot be ""'],
    [[], 'cannot be ""'],
    ['.', 'cannot be "."'],
    ['..', 'cannot be ".."'],
    [{}, 'must be a string'],
  ])('the path value %j is refused by name', (repo, fault) => {
    expect(() => api.delete('/repos/{owner}/{repo}', { path: { owner: 'a', repo } })).toThrow(
      `The path value "repo" of /repos/{owner}/{repo} ${fault}`,
    )
  })

  test('a call with no options names the value that it lacks', () => {
    expect(() => api.get('/users/{id}')).toThrow('"id" of /users/{id} is missing')
  })

  test('arrays repeat their name, objects use brackets, and undefined is left out', async () => {
    const { sent } = await setUp()
    const query = { id: [1, 2], filter: { state: 'a&b' }, page: undefined }
    const { url } = await sent(api.get('/users', { query }))
    expect([...new URLSearchParams(url.split('?')[1])].join(' ')).toBe(
      'id,1 id,2 filter[state],a&b',
    )
  })

  test('arraySeparator joins arrays, for an API or for one call', async () => {
    const { sent } = await setUp()
    const commas = openapi({ arraySeparator: ',' })
    const query = { id: [1, 2], none: [] }
    expect((await sent(commas.get('/users', { query }))).url).toBe('/v1/users?id=1%2C2')
    const piped = commas.get('/users', { query, arraySeparator: '|' })
    expect((await sent(piped)).url).toBe('/v1/users?id=1%7C2')
  })

  test('a prefix is a path under baseUrl, or another address', async () => {
    const { sent, url } = await setUp()
    expect((await sent(openapi({ prefix: '/shop/' }).get('/users'))).url).toBe('/v1/shop/users')
    expect((await sent(openapi({ prefix: url }).get('/users'))).url).toBe('/users')
  })

  test('bad arguments are named', () => {
    expect(() => openapi({ prefix: 1 })).toThrow('prefix must be a string')
    expect(() => api.get()).toThrow('A GET needs a path')
  })
})

describe('headers and bodies', () => {
  test('header parameters may be numbers and arrays', async () => {
    const { sent } = await setUp()
    const { headers } = await sent(api.get('/a', { headers: { 'x-n': 0, 'x-list': ['a', 'b'] } }))
    expect(headers).toMatchObject({ 'x-n': '0', 'x-list': 'a,b' })
  })

  test.each([{ a: 1 }, [], 'text', '', 0, false, null])('%j goes as JSON', async (value) => {
    const { sent } = await setUp()
    const { body, headers } = await sent(api.put('/a', { body: value }))
    expect([body, headers['content-type']]).toEqual([JSON.stringify(value), 'application/json'])
  })

  test.each([
    ['application/merge-patch+json', { a: null }, '{"a":null}'],
    ['text/csv', 'a,b', 'a,b'],
    ['image/png', new Blob(['png']), 'png'],
  ])('%s goes under its own type', async (contentType, value, text) => {
    const { sent } = await setUp()
    const { body, headers } = await sent(api.patch('/a', { body: value, contentType }))
    expect([body, headers['content-type']]).toEqual([text, contentType])
  })

  test('an object becomes a multipart form, with its files', async () => {
    const { sent } = await setUp()
    const files = [new File(['1'], 'a.txt'), new File(['2'], 'b.txt')]
    const body = { files, meta: { a: 1 }, width: 0, none: undefined }
    const form = await formOf(
      await sent(api.post('/a', { body, contentType: 'multipart/form-data' })),
    )
    expect([...form].map(([name, value]) => `${name}=${value.name ?? value}`)).toEqual([
      'files=a.txt',
      'files=b.txt',
      'meta={"a":1}',
      'width=0',
    ])
    expect(await form.get('files').text()).toBe('1')
  })

  test('an object becomes a URL-encoded form', async () => {
    const { sent } = await setUp()
    const contentType = 'application/x-www-form-urlencoded'
    const request = await sent(api.post('/a', { body: { tags: ['a b', '&'] }, contentType }))
    expect((await formOf(request)).getAll('tags')).toEqual(['a b', '&'])
  })

  test('an object is not sent as JSON under another name', () => {
    expect(() => api.post('/a', { body: {}, contentType: 'application/xml' })).toThrow(
      'An object cannot be sent as application/xml',
    )
  })
})

describe('the result is an ordinary query', () => {
  test('it shares its entry with the same URL written by hand', async () => {
    const { client, requests } = await setUp()
    await client.fetch(api.get('/users/{id}', { path: { id: 1 }, query: { a: 1 }, headers: {} }))
    expect(await client.fetch('/users/1?a=1')).toBe('ok')
    expect(requests).toHaveLength(1)
  })

  test('a write invalidates by URL', async () => {
    const { client, requests } = await setUp()
    const user = (id) => api.get('/users/{id}', { path: { id } })
    const readAll = async () => {
      for (const query of [api.get('/users'), user(1), user(2)]) await client.fetch(query)
    }
    await readAll()
    await mutate(client, { request: (id) => api.delete('/users/{id}', { path: { id } }) }, 1)
    requests.length = 0
    await readAll()
    expect(requests.map(({ url }) => url)).toEqual(['/v1/users', '/v1/users/1'])
  })

  test("it is a list's page, and the list reloads after a write to its URL", async () => {
    const { client, requests } = await setUp()
    const list = {
      key: ['users'],
      initial: 1,
      page: (page) => api.get('/users', { query: { page }, withHeaders: ['link'] }),
      next: ({ headers }, page) => (headers.link ? page + 1 : null),
    }
    await client.prefetch(list, { pages: 2 })
    await mutate(client, { request: () => api.post('/users', { body: {} }) })
    expect((await client.fetch(list)).pages.map(({ body }) => body)).toEqual(['ok', 'ok'])
    const pages = ['/v1/users?page=1', '/v1/users?page=2']
    expect(requests.map(({ url }) => url)).toEqual([...pages, '/v1/users', ...pages])
  })

  test('an outbox sends it again, as the same form under the same key', async () => {
    const { client, requests } = await setUp((_, response) =>
      json(response, 'ok', requests.length < 2 ? 503 : 200),
    )
    const contentType = 'multipart/form-data'
    const rename = {
      request: ({ id, ...body }) => api.put('/users/{id}', { path: { id }, body, contentType }),
      retryDelay: 0,
    }
    holdMessages()
    vi.stubGlobal('navigator', {})
    const box = outbox(client, { mutations: { rename }, store: memoryStore() })
    onTestFinished(box.stop)
    await box.ready

    expect(await mutate(client, rename, { id: 1, name: 'a' })).toBe('ok')
    const [first, second] = requests
    expect([second.method, second.url]).toEqual(['PUT', '/v1/users/1'])
    expect([...(await formOf(second))]).toEqual([['name', 'a']])
    expect(first.headers['idempotency-key']).toBeTruthy()
    expect(second.headers['idempotency-key']).toBe(first.headers['idempotency-key'])
  })

  test('it takes withHeaders', async () => {
    const { client } = await setUp()
    expect(await client.fetch(api.get('/users', { withHeaders: ['link'] }))).toEqual({
      body: 'ok',
      status: 200,
      headers: { link: '<next>' },
    })
  })
})

test('isError knows a failure by its path and its status', async () => {
  const { client } = await setUp((_, response) => json(response, { field: 'name' }, 422))
  const template = '/café (1)/{id}.json'
  const request = api.put(template, { path: { id: 'a/b' }, query: { next: '/users' } })
  const error = await client.request(request).catch((error) => error)

  expect(api.isError(error, 'put', template, 422)).toBe(true)
  expect(api.isError(error, 'put', template, 404)).toBe(false)
  expect(api.isError(error, 'put', '/users', 422)).toBe(false)
  expect(api.isError(error, 'put', '/café (1)', 422)).toBe(false)
  expect(api.isError(undefined, 'put', template, 422)).toBe(false)
})
