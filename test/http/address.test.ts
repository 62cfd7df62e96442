import fc from 'fast-check'
import { createClient, url } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { json, serve } from '../support/server'
import { connect, failureOf } from './helpers'

describe('baseUrl', () => {
  test.each([
    ['/v1', '/users', '/v1/users'],
    ['/v1/', '/users', '/v1/users'],
    ['/v1//', 'users', '/v1/users'],
    ['/v1', 'users/', '/v1/users/'],
    ['', 'users', '/users'],
    ['/v1', 'jobs:cancel', '/v1/jobs:cancel'],
    ['/v1', '/go?to=http://x/y#top', '/v1/go?to=http://x/y'],
    ['/v1', '/café 1', '/v1/caf%C3%A9%201'],
  ])('%j and %j join as %j', async (base, path, expected) => {
    const server = await connect()
    await createClient({ baseUrl: server.url + base }).fetch(path)
    expect(server.requests[0].url).toBe(expected)
  })

  test('a URL is sent as the platform reads it, whatever was sent before', async () => {
    const origin = fc.constantFrom('http://127.0.0.1', 'http://LOCALHOST:80', 'https://127.1:8')
    const part = fc.constantFrom(
      '/a',
      '/B-1',
      '/',
      '/..',
      '/.',
      '/a.b',
      '?q=1',
      '?',
      '%2e',
      "'",
      'é',
    )
    const fetch = vi.fn(async () => new Response('1'))
    const client = createClient({ fetch })
    await fc.assert(
      fc.asyncProperty(origin, fc.array(part, { maxLength: 4 }), async (origin, parts) => {
        const written = `${origin}/a${parts.join('')}`
        await client.request(written)
        expect(fetch.mock.lastCall[0]).toBe(new URL(written).href)
      }),
      { seed: 1, numRuns: 300 },
    )
  })

  test('may be a URL, and so may the query', async () => {
    const server = await connect()
    const client = createClient({ baseUrl: new URL('/v1', server.url) })
    await client.fetch('/a')
    await client.fetch(new URL('/b', server.url))
    expect(server.requests.map(({ url }) => url)).toEqual(['/v1/a', '/b'])
  })

  test('is not put before a data: or a blob: URL', async () => {
    const { client } = await connect()
    const blobUrl = URL.createObjectURL(new Blob(['[2]']))
    expect(await client.fetch('data:application/json,[1]')).toEqual([1])
    expect(await client.fetch(blobUrl)).toEqual([2])
    URL.revokeObjectURL(blobUrl)
  })

  test.each([undefined, '/api', 'localhost:3000/api'])(
    'of %j on a server is an error that says so, and is not retried',
    async (baseUrl) => {
      const fetch = vi.fn()
      const error = await failureOf(createClient({ baseUrl, fetch }).fetch('/users?key=secret'))
      expect(error).toBeInstanceOf(TypeError)
      expect(error.message).toMatch(/\/users is relative: set an absolute baseUrl$/)
      expect(fetch).not.toHaveBeenCalled()
    },
  )

  test('a malformed absolute URL is an error without its query string', async () => {
    const error = await failureOf(createClient().fetch('http://[/a?key=secret'))
    expect(error.message).toBe('http://[/a is not a valid URL')
    expect(error.cause).toBeUndefined()
  })
})

describe('params', () => {
  const sent = async (request) => {
    const { client, requests } = await connect()
    await client.fetch({ url: '/a', ...request })
    return requests[0].url
  }

  test.each([
    [{ id: [1, null, 2] }, '/a?id=1&id=2'],
    [{ at: new Date(0) }, '/a?at=1970-01-01T00%3A00%3A00.000Z'],
    [{ a: undefined, b: null, c: [] }, '/a'],
    [{ a: 0, b: false, c: '', d: 12n }, '/a?a=0&b=false&c=&d=12'],
    [{ 'a&b': 'c=d #+/é' }, '/a?a%26b=c%3Dd%20%23%2B%2F%C3%A9'],
    [{ q: '😀'.slice(0, 1) }, '/a?q=%EF%BF%BD'],
    [new URLSearchParams('b=1&a=2&b=3'), '/a?b=1&a=2&b=3'],
  ])('%o go out as %s', async (params, expected) => {
    expect(await sent({ params })).toBe(expected)
  })

  test("follow the URL's own, and come before its fragment", async () => {
    expect(await sent({ url: '/a?x=1#top', params: { y: 2 } })).toBe('/a?x=1&y=2')
  })

  test.each([[new Map()], [new Date(NaN)], [() => 1], [[new Set()]]])(
    'a value of %o is refused by name',
    async (filter) => {
      await expect(sent({ params: { filter } })).rejects.toThrow('The param "filter" must be')
    },
  )

  test('order and escaping make no second entry, but the order of one name does', async () => {
    const { client, requests } = await connect(undefined, { staleTime: Infinity })
    await client.fetch('/a?q=x+y?&n=1&n=2')
    await client.fetch({ url: '/a', params: { n: [1, 2], q: 'x y?' } })
    await client.fetch('/b')
    await client.fetch('/b?')
    expect(requests).toHaveLength(2)
    await client.fetch('/a?q=x+y?&n=2&n=1')
    await client.fetch('/a?q=%E9')
    expect(requests).toHaveLength(4)
  })
})

describe('the url tag', () => {
  test('keeps each value one piece of text on the wire', async () => {
    const server = await serve(({ url }, response) => json(response, url))
    const text = 'a/b?c=d&e#f%20 ../é'
    const seen = await createClient({ baseUrl: server.url }).fetch(url`/u/${text}/x?q=${text}`)
    const { pathname, searchParams } = new URL(seen, server.url)
    expect(pathname.split('/').map(decodeURIComponent)).toEqual(['', 'u', text, 'x'])
    expect([...searchParams]).toEqual([['q', text]])
  })

  test('writes numbers, booleans and dates', () => {
    expect(url`/${0}/${false}/${1n}/${new Date(0)}`).toBe('/0/false/1/1970-01-01T00%3A00%3A00.000Z')
  })

  test.each([undefined, null, '.', '..', '', {}])('refuses %j as a segment', (value) => {
    expect(() => url`/users/${value}`).toThrow('Value 1 of url`/users/${}`')
    expect(() => url`/users/${value}/posts`).toThrow(TypeError)
  })

  test('refuses a segment that only becomes dots with its neighbours', () => {
    expect(() => url`/users/..${''}/posts`).toThrow(TypeError)
    expect(() => url`/users/${''}${''}`).toThrow(TypeError)
  })

  test('allows dots and empty text where they move nothing', () => {
    expect(url`/files/${'a..b'}${''}?q=${''}&up=${'..'}`).toBe('/files/a..b?q=&up=..')
  })

  test('names a bad value without quoting the query string', () => {
    expect(() => url`/a?x=${1}&key=secret&y=${undefined}`).toThrow(
      /^Value 2 of url`\/a` is undefined$/,
    )
  })
})
