// With the `fetch` that React Native ships, and stand-ins for its URL classes and for Expo's `fetch`.
import { createClient } from 'react-freshet/core'
import { limit } from 'react-freshet/middleware'
import { beforeEach, expect, test, vi } from 'vitest'
import * as polyfill from 'whatwg-fetch'

const baseUrl = 'http://127.0.0.1:1'
const TIMED_OUT = { name: 'TimeoutError' }

class UntaggedParams {
  constructor(fields) {
    this.pairs = Object.entries(fields)
  }
  append() {}
  toString() {
    return this.pairs.map((pair) => pair.join('=')).join('&')
  }
}

function start(options) {
  const fetch = vi.fn(async () => new polyfill.Response('1'))
  return [createClient({ baseUrl, fetch, ...options }), fetch]
}

beforeEach(() => {
  for (const name of ['Request', 'Response', 'Headers']) vi.stubGlobal(name, polyfill[name])
  vi.stubGlobal('navigator', { product: 'ReactNative' })
  vi.stubGlobal('URLSearchParams', UntaggedParams)
})

test('a query with no path gains no slash at its end', async () => {
  vi.stubGlobal(
    'URL',
    class {
      constructor(url) {
        const hasPath = url.split('#')[0].split('://')[1].includes('/')
        this.href = hasPath ? url : url.replace('#', '/#')
      }
    },
  )
  const [client, fetch] = start()
  await client.fetch(`${baseUrl}?format=json`)
  expect(fetch.mock.calls[0][0]).toBe(`${baseUrl}/?format=json`)
})

test('each body goes as text or bytes, with a type', async () => {
  const [client, fetch] = start()
  const bytes = Uint8Array.of(1)
  const headers = { 'content-type': 'application/json' }
  await client.request({ url: '/a', body: new URLSearchParams({ a: 1 }), headers })
  await client.request({ url: '/a', body: bytes })
  await client.request({ url: '/a', body: 'text' })
  await client.request({ url: '/a', body: '{}', headers })
  expect(fetch.mock.calls.map(([, init]) => [init.body, init.headers['content-type']])).toEqual([
    ['a=1', 'application/x-www-form-urlencoded'],
    [bytes, 'application/octet-stream'],
    ['text', 'text/plain;charset=UTF-8'],
    ['{}', 'application/json'],
  ])
})

test("a stream or Babel's async generator is refused as a body", async () => {
  const [client, fetch] = start()
  const send = (body) => client.request({ url: '/a', body })
  await expect(send(new ReadableStream())).rejects.toThrow('cannot send ReadableStream')
  await expect(send({ '@@asyncIterator'() {} })).rejects.toThrow('cannot send an async iterable')
  expect(fetch).not.toHaveBeenCalled()
})

test('URLSearchParams in a key are compared by value', () => {
  const [client] = start()
  client.set({ key: [new URLSearchParams({ a: 1 })] }, 'one')
  expect(client.get({ key: [new URLSearchParams({ a: 1 })] })).toBe('one')
  expect(client.get({ key: [new URLSearchParams({ a: 2 })] })).toBeUndefined()
})

test('a reply that streams, where Response cannot, passes limit and a download intact', async () => {
  const blob = new Blob(['[1]'])
  const fetch = async () => ({
    status: 200,
    headers: new Headers(),
    body: blob.stream(),
    blob: async () => blob,
  })
  const [client] = start({ fetch, middleware: [limit(1)] })
  expect(await Promise.all([client.fetch('/a'), client.fetch('/b')])).toEqual([[1], [1]])
  expect(await client.fetch({ url: '/a', as: 'blob' })).toBe(blob)
})

test.each([
  ['a download has no default timeout', { as: 'blob' }, { size: 1 }],
  ['a download obeys a timeout that is given', { as: 'blob', timeout: 30_000 }, TIMED_OUT],
  ['any other read keeps the default', { as: 'text' }, TIMED_OUT],
])('where fetch answers only once the body is whole, %s', async (_, options, expected) => {
  vi.useFakeTimers()
  const reply = { status: 200, blob: async () => new Blob(['1']), text: async () => '1' }
  const fetch = () => new Promise((resolve) => setTimeout(resolve, 33_000, reply))
  const [client] = start({ fetch, retry: 0 })
  const outcome = client.fetch({ url: '/a', ...options }).catch((error) => error)
  await vi.advanceTimersByTimeAsync(33_000)
  expect(await outcome).toMatchObject(expected)
})
