import fc from 'fast-check'
import * as core from 'react-freshet/core'
import * as middleware from 'react-freshet/middleware'
import { describe, expect, test, vi } from 'vitest'
import { serve } from '../support/server'
import { moving, testFaithfulness } from './faithful'
import { connect, failureOf, passThrough, reply } from './helpers'

const run = (task, argument) => task({ ...core, ...middleware }, argument)
testFaithfulness(async (handler) => ({ ...(await serve(handler)), run }), false)

const baseUrl = 'http://127.0.0.1:1'

describe('a redirect that the client follows itself', () => {
  test('leaves behind what fetch would, and a key that middleware has added', async () => {
    const other = await serve(moving({}))
    const addKey = (request, next) => (request.headers.set('x-api-key', 'k'), next(request))
    const { client } = await connect(moving({ '/a': [302, other.url] }), {
      headers: { authorization: 'a', cookie: 'b=1', 'x-trace': 't' },
      middleware: [addKey],
    })
    await client.fetch('/a')
    const names = Object.keys(other.requests[0].headers)
    expect(names.filter((name) => /^(x-|authorization|cookie)/.test(name))).toEqual(['x-trace'])
  })

  test.each([
    ['without end', '/a', () => 'text', 21],
    ['to data', 'data:,1', () => 'text', 1],
    ['with a stream that is spent', '/b', () => new Blob(['x']).stream(), 1],
  ])('%s is an error', async (_, location, makeBody, count) => {
    const { client, requests } = await connect(moving({ '/a': [307, location] }))
    await expect(client.request({ url: '/a', body: makeBody() })).rejects.toThrow(
      'POST /a met a 307 that it cannot follow',
    )
    expect(requests).toHaveLength(count)
  })

  test.each(['POST', 'PUT'])('takes a %s through a 307 on a Next.js server', async (method) => {
    vi.stubGlobal(Symbol.for('next-patch'), true)
    const { client, requests } = await connect(moving({ '/a': [307, '/b'] }), {
      middleware: [passThrough],
    })
    expect(await client.request({ url: '/a', method, body: [1] })).toBe('ok')
    expect(requests[1]).toMatchObject({ method, url: '/b', body: '[1]' })
  })

  test('shows that a POST which reads has become a GET', async () => {
    const { client } = await connect(moving({ '/search/': [301, '/search'] }))
    await expect(client.fetch({ url: '/search/', body: {} })).rejects.toThrow('become a GET')
  })
})

test('a write that gets a page is not sent again, and what it may have changed is stale', async () => {
  const { client, requests } = await connect(reply('<!doctype html>'))
  client.set('/todos', [])
  const events = []
  client.subscribe(({ type }) => events.push(type))
  await failureOf(
    core.mutate(client, {
      request: () => '/todos',
      optimistic: (_, update) => update('/todos', () => ['new']),
      retry: () => true,
    }),
  )
  expect([client.get('/todos'), requests.length]).toEqual([[], 1])
  expect(events).toContain('invalidate')
})

test('signInPage may be a test of the URL, which in React Native alone tells of a redirect', async () => {
  const fetch = async () => ({ url: `${baseUrl}/sso?from=app`, text: async () => '1' })
  const client = core.createClient({ baseUrl, fetch, signInPage: (url) => url.endsWith('=app') })
  await expect(client.request('/a')).rejects.toMatchObject({ status: 401 })
  expect(await client.request('/sso?from=app')).toBe(1)
})

test('where only the URL tells, a POST that middleware has moved was not redirected', async () => {
  const fetch = async ({ url }) => ({ url, status: 200, text: async () => '1' })
  const addSlash = (request, next) => next(new Request(`${request.url}/`, { method: 'POST' }))
  const client = core.createClient({ baseUrl, fetch, middleware: [addSlash] })
  expect(await client.request({ url: '/a', method: 'POST' })).toBe(1)
})

test('an array buffer may be 1 GiB by default', async () => {
  const { client } = await connect((_, response) =>
    response.writeHead(200, { 'content-length': 2 ** 30 + 1 }).flushHeaders(),
  )
  await expect(client.fetch({ url: '/a', as: 'arrayBuffer' })).rejects.toThrow('(1073741824)')
})

describe('a number in a reply', () => {
  const parsed = (text, options?) =>
    core.createClient({ baseUrl, fetch: async () => new Response(text), ...options }).request('/a')

  test.each([
    ['9007199254740991', 9007199254740991],
    ['9007199254740993', '9007199254740993'],
    [
      '[-9007199254740993,true,1234567890123456789]',
      ['-9007199254740993', true, '1234567890123456789'],
    ],
    [
      '[0.12345678901234567, 12345678901234567890.5, 1e30]',
      [0.12345678901234566, 12345678901234567000, 1e30],
    ],
    [
      '["a\\" 1234567890123456789\\\\", 1234567890123456789]',
      ['a" 1234567890123456789\\', '1234567890123456789'],
    ],
  ])('in %s', async (text, value) => {
    expect(await parsed(text)).toEqual(value)
  })

  test('does not make invalid JSON valid', async () => {
    await expect(parsed('{1234567890123456789: 1}')).rejects.toThrow(core.ParseError)
  })

  test('is rounded by parse: JSON.parse', async () => {
    expect(await parsed('1234567890123456789', { parse: JSON.parse })).toBe(1234567890123456800)
  })

  test('changes nothing around it', async () => {
    const text = fc.string({ unit: fc.constantFrom('"', '\\', ' ', '-', '1234567890123456789') })
    const property = fc.asyncProperty(text, fc.bigInt(), async (words, integer) => {
      const exact = Number.isSafeInteger(Number(integer)) ? Number(integer) : `${integer}`
      const quoted = JSON.stringify(words)
      expect(await parsed(`{${quoted}:[${integer},${quoted}]}`)).toEqual({
        [words]: [exact, words],
      })
    })
    await fc.assert(property, { seed: 1, numRuns: 200 })
  })
})
