import { createClient, mutate } from 'react-freshet/core'
import { auth } from 'react-freshet/middleware'
import { describe, expect, test, vi } from 'vitest'
import { serve } from '../support/server'
import { failureOf } from './helpers'

const throwing = (error) => () => Promise.reject(error)
const withFields = (message, fields) => throwing(Object.assign(new Error(message), fields))

/** Calls plain `fetch`, and reads the reply, at a server that drops the connection. */
const dropped = (drop) => async () => (await fetch((await serve(drop)).url)).text()

const SILENT = [
  ["Node's fetch", dropped((_, response) => response.destroy())],
  [
    "Node's fetch, in the body",
    dropped((_, response) => response.write('x', () => response.destroy())),
  ],
  ['Chromium', throwing(new TypeError('Failed to fetch'))],
  ['Chromium, in the body', throwing(new TypeError('network error'))],
  ['Firefox', throwing(new TypeError('NetworkError when attempting to fetch resource.'))],
  ['Safari', throwing(new TypeError('Load failed'))],
  ['React Native', throwing(new TypeError('Network request failed'))],
  ['Expo', throwing(new Error('fetch failed: The network connection was lost.'))],
  ['AbortSignal.timeout', throwing(new DOMException('Timed out', 'TimeoutError'))],
  ['axios', withFields('Network Error', { code: 'ERR_NETWORK' })],
  [
    'an SDK that wraps fetch',
    withFields('Request failed', { cause: new TypeError('Load failed') }),
  ],
  ['an SDK that throws objects', throwing({ message: 'TypeError: Failed to fetch', code: '' })],
]
const ANSWERED = [
  ['a bug', async () => undefined.field],
  ["an app's own words", throwing(new Error('Failed to fetch'))],
  ['a status', withFields('Refused', { status: 400, cause: new TypeError('Load failed') })],
]

describe.each([
  ...SILENT.map(([name, fail]) => [name, 'no reply', fail]),
  ...ANSWERED.map(([name, fail]) => [name, 'a refusal', fail]),
])('%s is taken as %s', (_, meaning, fail) => {
  test('by a write, which reloads after no reply', async () => {
    const client = createClient({ staleTime: Infinity })
    client.set({ key: ['a'] }, 'a refusal')
    await failureOf(mutate(client, { fn: fail, invalidates: [['a']] }))
    expect(await client.fetch({ key: ['a'], fn: () => 'no reply' })).toBe(meaning)
  })

  test("by auth's refresh, which signs out after a refusal", async () => {
    const onFailure = vi.fn()
    const client = createClient({
      baseUrl: 'http://127.0.0.1:1',
      fetch: async () => new Response(null, { status: 401 }),
      middleware: [auth({ token: () => 't', refresh: fail, onFailure })],
    })
    await failureOf(client.request('/a'))
    expect(onFailure).toHaveBeenCalledTimes(meaning === 'a refusal' ? 1 : 0)
  })
})
