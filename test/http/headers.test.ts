import { createClient } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { json } from '../support/server'
import { connect, failureOf, passThrough } from './helpers'

const headers = { 'x-key': 'secret' }
const keysAt = (server) => server.requests.map((request) => request.headers['x-key'])

describe.each([
  ['without middleware', []],
  ['with middleware', [passThrough]],
])('client headers, %s', (_, middleware) => {
  test("go to baseUrl's origin, also by an absolute URL, and to no other", async () => {
    const api = await connect(undefined, { headers, middleware })
    const other = await connect()
    await api.client.fetch('/a')
    await api.client.fetch(`${api.url.toUpperCase()}/b`)
    await api.client.fetch(`${other.url}/c`)
    expect(keysAt(api)).toEqual(['secret', 'secret'])
    expect(keysAt(other)).toEqual([undefined])
  })

  test.each(['//', '/\\', '\\\\', '/\t/', ' //', 'http://'])(
    'do not follow %j to another host from a page',
    async (start) => {
      const [page, other] = [await connect(), await connect()]
      vi.stubGlobal('location', new URL(page.url))
      const client = createClient({ headers, middleware })
      await client.fetch('/own')
      await client.fetch(`${start}${new URL(other.url).host}/a`)
      expect(keysAt(page)).toEqual(['secret'])
      expect(keysAt(other)).toEqual([undefined])
    },
  )

  test.each(['//', '/\\', '@'])(
    'do not follow %j to another host from a baseUrl',
    async (start) => {
      const [api, other] = [await connect(), await connect()]
      vi.stubGlobal('location', new URL(api.url))
      for (const baseUrl of ['/', api.url]) {
        await createClient({ baseUrl, headers, middleware }).fetch(start + new URL(other.url).host)
      }
      expect(api.requests.length + other.requests.length).toBe(2)
      expect(keysAt(other)).not.toContain('secret')
    },
  )
})

test("a page's <base> moves relative URLs, but not the headers", async () => {
  const [page, other] = [await connect(), await connect()]
  vi.stubGlobal('location', new URL(page.url))
  vi.stubGlobal('document', Object.assign(new EventTarget(), { baseURI: other.url }))
  await createClient({ headers }).request('/a')
  expect(keysAt(other)).toEqual([undefined])
})

test('with no baseUrl and no page, client headers go nowhere', async () => {
  const server = await connect()
  await createClient({ headers }).fetch(server.url)
  expect(keysAt(server)).toEqual([undefined])
})

test("a request's own headers go to any origin, and win in any case", async () => {
  const api = await connect(undefined, { headers })
  const other = await connect()
  await api.client.fetch({ url: '/a', headers: new Headers({ 'X-KEY': 'own' }) })
  await api.client.fetch({ url: other.url, headers: [['x-key', 'own']] })
  expect([...keysAt(api), ...keysAt(other)]).toEqual(['own', 'own'])
})

test('a headers function is awaited for each attempt, and not called for other origins', async () => {
  let calls = 0
  const api = await connect((_, response) => json(response, 1, calls < 2 ? 503 : 200), {
    headers: async () => ({ 'x-key': `key ${++calls}` }),
    // With no user named, a server's client also calls it to see that the visitor is the same.
    user: 'ada',
    retry: 1,
    retryDelay: 0,
  })
  await api.client.fetch('/a')
  await api.client.fetch((await connect()).url)
  expect(keysAt(api)).toEqual(['key 1', 'key 2'])
  expect(calls).toBe(2)
})

test('a headers function that throws fails the request with its own error', async () => {
  const problem = new Error('Locked')
  const { client, requests } = await connect(undefined, { headers: () => Promise.reject(problem) })
  expect(await failureOf(client.fetch('/a'))).toBe(problem)
  expect(requests).toEqual([])
})

test('undefined and null headers are left out', async () => {
  const { client, requests } = await connect(undefined, { headers: { a: undefined, b: null } })
  await client.fetch('/a')
  expect(Object.keys(requests[0].headers)).not.toContain('a')
  expect(Object.keys(requests[0].headers)).not.toContain('b')
})

test("null on a request removes the client's header, and names another entry", async () => {
  const { client, requests } = await connect(undefined, { headers: { Authorization: 'Bearer a' } })
  await client.fetch('/a')
  await client.fetch({ url: '/a', headers: { authorization: null } })
  await client.fetch({ url: '/b', headers: { authorization: undefined } })
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([
    'Bearer a',
    undefined,
    'Bearer a',
  ])
})

test('Accept asks for JSON only when JSON is wanted, and can be replaced', async () => {
  const { client, requests } = await connect()
  await client.fetch('/a')
  await client.fetch({ url: '/a', as: 'blob' })
  await client.fetch({ url: '/a', headers: { Accept: 'text/csv' } })
  expect(requests.map(({ headers }) => headers.accept)).toEqual([
    'application/json, application/*;q=0.9, text/*;q=0.8',
    '*/*',
    'text/csv',
  ])
})

test.each(['secret\nx: 1', 'secret ☃'])('the invalid value %j is not quoted', async (value) => {
  const { client } = await connect(undefined, { headers: { 'x-key': value } })
  const error = await failureOf(client.fetch('/a'))
  expect(error.message).toBe('GET /a: the header "x-key" is not valid')
  expect(error.cause).toBeUndefined()
})

test('a fetch that spreads the headers to add one keeps the others', async () => {
  const api = await connect(undefined, {
    headers,
    fetch: (url, init) => fetch(url, { ...init, headers: { ...init.headers, 'x-trace': '1' } }),
  })
  await api.client.request({ url: '/a', body: {} })
  expect(api.requests[0].headers).toMatchObject({
    'x-key': 'secret',
    'x-trace': '1',
    'content-type': 'application/json',
  })
})
