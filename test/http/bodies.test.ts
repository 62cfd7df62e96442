import { Readable } from 'node:stream'
import { describe, expect, test } from 'vitest'
import { connect, passThrough, reply } from './helpers'

const BYTES = Uint8Array.from({ length: 256 }, (_, index) => index)

describe.each([
  ['without middleware', []],
  ['with middleware', [passThrough]],
])('a request body, %s', (_, middleware) => {
  const sent = async (request, options) => {
    const { client, requests } = await connect(undefined, { middleware, ...options })
    await client.request({ url: '/a', ...request })
    return requests[0]
  }

  class Point {
    x = 1
  }

  test.each([[{ name: 'é', append: 'x', at: new Date(0) }], [[1, 2]], [0], [false], [new Point()]])(
    'of %j is POSTed as JSON',
    async (body) => {
      expect(await sent({ body })).toMatchObject({
        method: 'POST',
        body: JSON.stringify(body),
        headers: { 'content-type': 'application/json' },
      })
    },
  )

  test('keeps a Content-Type of its own', async () => {
    const headers = { 'content-type': 'application/merge-patch+json' }
    expect(await sent({ body: {}, headers })).toMatchObject({ body: '{}', headers })
  })

  test.each([
    ['a Uint8Array', () => BYTES],
    ['a Buffer', () => Buffer.from(BYTES)],
    ['an ArrayBuffer', () => BYTES.buffer],
    ['a DataView', () => new DataView(BYTES.buffer)],
    ['a Blob', () => new Blob([BYTES])],
    ['a File', () => new File([BYTES], 'a.bin')],
    ['a ReadableStream', () => new Blob([BYTES]).stream()],
    ['a Node stream', () => Readable.from([BYTES.slice(0, 9), BYTES.slice(9)])],
  ])('that is %s arrives byte for byte', async (_, make) => {
    const { bytes, headers } = await sent({ body: make() })
    expect(new Uint8Array(bytes)).toEqual(BYTES)
    expect(headers['content-type']).toBeUndefined()
  })

  test('that is text or URLSearchParams is not quoted', async () => {
    expect((await sent({ body: 'a "b"' })).body).toBe('a "b"')
    expect(await sent({ body: new URLSearchParams({ a: 'b c' }) })).toMatchObject({
      body: 'a=b+c',
      headers: { 'content-type': expect.stringContaining('x-www-form-urlencoded') },
    })
  })

  test("that is FormData keeps its files, whatever the client's Content-Type", async () => {
    const body = new FormData()
    body.append('title', 'é')
    body.append('file', new File([BYTES], 'a.bin'))
    const { bytes, headers } = await sent(
      { body },
      { headers: { 'Content-Type': 'application/json' } },
    )
    const form = await new Response(bytes, { headers }).formData()
    expect(form.get('title')).toBe('é')
    expect(form.get('file').name).toBe('a.bin')
    expect(new Uint8Array(await form.get('file').arrayBuffer())).toEqual(BYTES)
  })

  test('goes with a method in any case', async () => {
    expect((await sent({ method: 'patch', body: {} })).method).toBe('PATCH')
  })

  test('of null is no body', async () => {
    expect(await sent({ body: null })).toMatchObject({ method: 'GET', body: '' })
  })

  test.each(['get', 'HEAD'])('is refused for %s', async (method) => {
    await expect(sent({ method, body: {} })).rejects.toThrow('/a cannot have a body')
  })
})

test('an async iterable is sent where the platform can', async () => {
  const { client, requests } = await connect()
  await client.request({
    url: '/a',
    body: (async function* () {
      yield* [Buffer.from('a'), Buffer.from('b')]
    })(),
  })
  expect(requests[0].body).toBe('ab')
})

test('a retry does not send a spent generator as an empty body', async () => {
  const { client, requests } = await connect(reply('', {}, 503))
  const body = (async function* () {
    yield Buffer.from('a')
  })()
  await expect(client.request({ url: '/a', body, retry: 1, retryDelay: 0 })).rejects.toThrow(
    'cannot send a spent stream',
  )
  expect(requests).toHaveLength(1)
})

test.each([
  ['Map', new Map([[1, 2]])],
  ['Promise', Promise.resolve({})],
  ['Function', () => ({})],
  ['Generator', (function* () {})()],
  ['Headers', new Headers({ a: '1' })],
  ['WritableStream', new WritableStream()],
])('a %s, which would be lost, is refused by name', async (name, body) => {
  const { client, requests } = await connect()
  await expect(client.request({ url: '/a', body })).rejects.toThrow(`POST /a: cannot send ${name}`)
  expect(requests).toEqual([])
})
