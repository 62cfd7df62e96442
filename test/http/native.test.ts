import { createClient } from 'react-freshet/core'
import { expect, test } from 'vitest'
import { failureOf, until } from './helpers'
import { stubReactNative } from './native'

const baseUrl = 'http://127.0.0.1:1/v1'
const never = () => new Promise(() => {})

// Node loads these on first use, and needs the real globals to do so.
new Headers()

test('URLs go out as written, with headers for the API alone', async () => {
  const fetch = stubReactNative(() => ({ text: '\ufeff[1]' }))
  const client = createClient({ baseUrl, headers: { 'x-key': 'k' } })
  expect(await client.fetch('/users')).toEqual([1])
  await client.fetch({ url: '/users', params: { q: 'a b' } })
  await client.fetch('http://127.0.0.1:12/a')
  expect(fetch.mock.calls.map(([url, { headers }]) => [url, headers['x-key'] ?? null])).toEqual([
    [`${baseUrl}/users`, 'k'],
    [`${baseUrl}/users?q=a%20b`, 'k'],
    ['http://127.0.0.1:12/a', null],
  ])
})

test('a relative URL with no baseUrl is an error, although URL accepts it', async () => {
  stubReactNative(never)
  await expect(createClient().fetch('/users')).rejects.toThrow('set an absolute baseUrl')
})

test('a Blob and FormData with no tag are sent as they are', async () => {
  const fetch = stubReactNative(() => ({ text: '' }))
  const bodies = [new Blob(), { append() {} }]
  for (const body of bodies) await createClient({ baseUrl }).request({ url: '/a', body })
  expect(fetch.mock.calls[0][1].body).toBe(bodies[0])
  expect(fetch.mock.calls[1][1].body).toBe(bodies[1])
})

test('status errors and maxResponseBytes need no body stream', async () => {
  stubReactNative((url) => ({ status: url.endsWith('gone') ? 410 : 200, text: '{"title":"No"}' }))
  await expect(createClient({ baseUrl }).fetch('/gone')).rejects.toThrow(
    'GET /v1/gone answered 410: No',
  )
  await expect(createClient({ baseUrl, maxResponseBytes: 5 }).fetch('/a')).rejects.toThrow(
    'maxResponseBytes',
  )
})

test('an abort and a timeout are told apart without signal.reason', async () => {
  const fetch = stubReactNative(never)
  const client = createClient({ baseUrl })
  const controller = new AbortController()
  const aborted = failureOf(client.request({ url: '/a', signal: controller.signal }))
  await until(() => fetch.mock.calls.length)
  controller.abort()
  expect((await aborted).name).toBe('AbortError')
  expect((await failureOf(client.request({ url: '/a', timeout: 1 }))).name).toBe('TimeoutError')
  expect(fetch.mock.calls.map(([, { signal }]) => signal.aborted)).toEqual([true, true])
})
