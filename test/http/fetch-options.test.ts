import { createClient, mutate, NetworkError } from 'react-freshet/core'
import { auth, limit, mirrors } from 'react-freshet/middleware'
import { describe, expect, test, vi } from 'vitest'
import { json, serve } from '../support/server'
import { connect, failureOf, passThrough, until } from './helpers'

const baseUrl = 'http://127.0.0.1:1'
const answering = () => vi.fn(async () => Response.json(1))
const OPTIONS = {
  credentials: 'include',
  cache: 'no-store',
  mode: 'same-origin',
  redirect: 'error',
  keepalive: true,
  priority: 'low',
  referrer: '',
  referrerPolicy: 'no-referrer',
  integrity: 'sha256-abc',
  next: { revalidate: 60, tags: ['todos'] },
}

describe.each([
  ['without middleware', () => []],
  ['with middleware', () => [passThrough]],
  ['with a Request that is copied', () => [auth({ token: () => 't', refresh: async () => {} })]],
])('%s', (_, middleware) => {
  const start = (options) => {
    const fetch = answering()
    return [createClient({ baseUrl, fetch, middleware: middleware(), ...options }), fetch]
  }

  test.each([
    ['a read', (client, request) => client.fetch(request)],
    ['a direct request', (client, request) => client.request(request)],
    ['a write', (client, request) => mutate(client, { request: () => request })],
    [
      "an fn's request",
      (client, own) => client.fetch({ key: ['a'], fn: ({ request }) => request(own) }),
    ],
  ])("%s gives fetch its own options, and the client's", async (_, call) => {
    for (const [shared, own] of [
      [OPTIONS, {}],
      [{}, OPTIONS],
    ]) {
      const [client, fetch] = start(shared)
      await call(client, { url: '/a', ...own })
      expect(fetch.mock.calls[0][1]).toMatchObject(OPTIONS)
    }
  })

  test("the request's option wins, even if it is false", async () => {
    const [client, fetch] = start(OPTIONS)
    await client.fetch({ url: '/a', keepalive: false, credentials: 'omit', cache: undefined })
    expect(fetch.mock.calls[0][1]).toMatchObject({
      keepalive: false,
      credentials: 'omit',
      cache: 'no-store',
    })
  })

  test("none is made up, so a custom fetch's defaults hold, and a server gets no cache mode", async () => {
    const [client, fetch] = start()
    client.clear()
    await client.fetch('/a')
    await client.invalidate()
    await client.fetch('/a')
    await client.request('/a')
    const names = fetch.mock.calls.flatMap(([, init]) => Object.keys(init))
    expect(fetch).toHaveBeenCalledTimes(3)
    expect(names.filter((name) => name in OPTIONS)).toEqual([])
  })

  test('an option that fetch refuses is named, and not taken for a lack of reply', async () => {
    const { client } = await connect(undefined, { middleware: middleware(), retry: 2 })
    const error = await failureOf(client.fetch({ url: '/a', credentials: 'always' }))
    expect(error).toBeInstanceOf(TypeError)
    expect(error.message).toContain('always')
  })

  test('a fetch that throws at once gives the cause, once', async () => {
    const cause = new TypeError('Illegal invocation')
    const fetch = vi.fn(() => {
      throw cause
    })
    const [client] = start({ fetch, retryDelay: 0 })
    expect(await failureOf(client.fetch('/a'))).toBe(cause)
    expect(fetch).toHaveBeenCalledOnce()
  })

  test('a missing fetch is named, and not retried', async () => {
    vi.stubGlobal('fetch', undefined)
    const [client] = start({ fetch: undefined })
    const events = []
    client.subscribe(({ type }) => events.push(type))
    await expect(client.fetch('/a')).rejects.toThrow('GET /a: there is no global fetch')
    expect(events).not.toContain('retry')
  })

  test('a fetch that rejects is still a NetworkError', async () => {
    const [client] = start({
      fetch: () => Promise.reject(new Error('offline')),
      retry: 0,
      ...OPTIONS,
    })
    await expect(client.fetch('/a')).rejects.toThrow(NetworkError)
  })
})

test("redirect: 'manual' reaches the real fetch", async () => {
  const { client, requests } = await connect((_, response) =>
    response.writeHead(302, { location: '/b' }).end(),
  )
  expect((await failureOf(client.fetch({ url: '/a', redirect: 'manual' }))).status).toBe(302)
  expect(requests).toHaveLength(1)
})

test('what middleware changes wins, and a mirror gets the options too', async () => {
  const fetch = vi.fn(async ({ url }) =>
    Response.json(1, { status: url.includes(':1/') ? 503 : 200 }),
  )
  const omit = (request, next) => next(new Request(request, { credentials: 'omit' }))
  const middleware = [omit, mirrors(['http://127.0.0.1:2'])]
  await createClient({ baseUrl, fetch, middleware, credentials: 'include', cache: 'reload' }).fetch(
    '/a',
  )
  expect(fetch.mock.calls.map(([, { credentials, cache }]) => [credentials, cache])).toEqual([
    ['omit', 'reload'],
    ['omit', 'reload'],
  ])
})

describe('a custom fetch behind middleware', () => {
  test.each([
    [
      'spreads the headers',
      (input, init) => fetch(input, { ...init, headers: { ...init.headers, 'x-own': '1' } }),
    ],
    [
      'sets one on the Request',
      (input, init) => (input.headers.set('x-own', '1'), fetch(input, init)),
    ],
    [
      'sets one on the options',
      (input, init) => ((init.headers['x-own'] = '1'), fetch(input, init)),
    ],
    [
      'replaces them',
      (input, init) => ((init.headers = { ...init.headers, 'x-own': '1' }), fetch(input, init)),
    ],
  ])('that %s loses nothing', async (_, own) => {
    const spy = vi.fn(own)
    const middleware = [auth({ token: () => 't', refresh: async () => {} })]
    const { client, requests } = await connect(undefined, { fetch: spy, middleware })
    await client.request({ url: '/a', method: 'PUT', body: [1] })
    expect(spy.mock.calls[0][0]).toBeInstanceOf(Request)
    expect(requests[0]).toMatchObject({
      method: 'PUT',
      body: '[1]',
      headers: { authorization: 'Bearer t', 'x-own': '1', 'content-length': '3' },
    })
  })
})

describe("under Next.js's fetch, which memoizes a Request and sends its body as a stream", () => {
  function patch() {
    const spy = vi.fn(fetch)
    vi.stubGlobal('fetch', spy)
    vi.stubGlobal(Symbol.for('next-patch'), true)
    return spy
  }

  test('middleware ends in a URL, a signal and a body of known length', async () => {
    const spy = patch()
    const rewrite = (request, next) => next(new Request(request, { body: 'changed' }))
    const { client, requests, url } = await connect(undefined, { middleware: [rewrite, limit(1)] })
    await client.request({ url: '/a', body: {}, next: { tags: ['a'] } })
    expect(spy.mock.calls).toMatchObject([
      [`${url}/a`, { signal: expect.any(AbortSignal), next: { tags: ['a'] } }],
    ])
    expect(requests[0]).toMatchObject({ body: 'changed', headers: { 'content-length': '7' } })
  })

  test('a GET has no body, and a stream stays one', async () => {
    const spy = patch()
    const { client, requests } = await connect(undefined, { middleware: [passThrough] })
    await client.request('/a')
    await client.request({ url: '/a', body: new Blob(['x']).stream() })
    expect(spy.mock.calls.map(([, { body }]) => body)).toEqual([null, expect.any(ReadableStream)])
    expect(requests[1].body).toBe('x')
  })
})

test('stringify writes JSON bodies', async () => {
  const stringify = (value) =>
    JSON.stringify(value, (_, item) => (item instanceof Map ? [...item] : item))
  const { client, requests } = await connect(undefined, { stringify })
  await client.request({ url: '/a', body: new Map([[1, 2]]) })
  await client.request({ url: '/a', body: 'text' })
  expect(requests.map(({ body }) => body)).toEqual(['[[1,2]]', 'text'])
  expect(requests[0].headers['content-type']).toBe('application/json')
})

describe("an fn's request", () => {
  test("goes through the client as a read, and is cached by the fn's key alone", async () => {
    const kinds = []
    const note = (request, next, { kind }) => (kinds.push(kind), next(request))
    const { client, requests } = await connect(undefined, {
      headers: { 'x-key': 'k' },
      middleware: [note],
    })
    const fn = ({ request }) => request({ url: '/graphql', body: { a: 1 } })
    expect(await client.fetch({ key: ['a'], fn })).toBe('ok')
    expect(requests).toMatchObject([{ method: 'POST', headers: { 'x-key': 'k' } }])
    expect(kinds).toEqual(['read'])
    expect(client.get({ url: '/graphql', body: { a: 1 } })).toBeUndefined()
  })

  test.each([
    ['the load', false, (client) => client.cancel()],
    ['the load, beside a signal of its own', true, (client) => client.cancel()],
    ['its own signal', true, (_, controller) => controller.abort()],
  ])('is aborted with %s', async (_, hasSignal, stop) => {
    const { client, requests } = await connect(() => {})
    const controller = new AbortController()
    const signal = hasSignal ? controller.signal : undefined
    const failure = failureOf(
      client.fetch({ key: ['a'], fn: ({ request }) => request({ url: '/a', signal }) }),
    )
    await until(() => requests.length)
    stop(client, controller)
    expect((await failure).name).toBe('AbortError')
    await until(() => requests[0].aborted)
  })

  test("is retried by the load's policy, and not twice over", async () => {
    const { url, requests } = await serve((_, response) => json(response, null, 503))
    const client = createClient({ baseUrl: url, retryDelay: 0 })
    await failureOf(client.fetch({ key: ['a'], fn: ({ request }) => request('/a') }))
    expect(requests).toHaveLength(3)
  })
})
