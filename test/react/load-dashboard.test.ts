import { createClient, HttpError, loadDashboard } from 'react-freshet/core'
import { expect, test } from 'vitest'
import { json, serve } from '../support/server'

test('sections load side by side into the cache, and failures do not reject', async () => {
  const waiting = []
  const api = await serve(({ url }, response) => {
    waiting.push(() => json(response, url, url === '/gone' ? 404 : 200))
    if (waiting.length === 2) waiting.forEach((answer) => answer())
  })
  const client = createClient({ baseUrl: api.url })
  const board = await loadDashboard(client, {
    gone: '/gone',
    me: '/me',
    idle: null,
    bad: { key: 1 },
  })
  expect(board).toEqual({
    gone: { status: 'rejected', reason: expect.any(HttpError) },
    me: { status: 'fulfilled', value: '/me' },
    idle: { status: 'fulfilled', value: undefined },
    bad: { status: 'rejected', reason: expect.any(TypeError) },
  })
  expect(client.get('/me')).toBe('/me')
})

test('an array gives an array, and an object keeps even odd names', async () => {
  const one = { key: ['one'], fn: async () => 1 }
  const fulfilled = (value) => ({ status: 'fulfilled', value })
  const client = createClient()
  expect(await loadDashboard(client, [false, one])).toEqual([fulfilled(undefined), fulfilled(1)])
  const board = await loadDashboard(client, { ['__proto__']: one, 2: null })
  expect(Object.entries(board)).toEqual([
    ['2', fulfilled(undefined)],
    ['__proto__', fulfilled(1)],
  ])
})

test('a signal rejects the sections that still load', async () => {
  const controller = new AbortController()
  const endless = { key: ['endless'], fn: () => new Promise(() => {}) }
  const loading = loadDashboard(createClient(), [endless], { signal: controller.signal })
  controller.abort()
  expect(await loading).toMatchObject([{ status: 'rejected', reason: { name: 'AbortError' } }])
})
