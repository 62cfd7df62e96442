import * as core from 'react-freshet/core'
import { createClient, mutate } from 'react-freshet/core'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { json, serve } from '../support/server'
import { testWritesOverHttp } from './over-http'

const run = (task, argument) => task(core, argument)
testWritesOverHttp(async (handler) => ({ ...(await serve(handler)), run }))

async function setUp(handler = (_, response) => json(response, { id: 1 })) {
  const server = await serve(handler)
  const client = createClient({ baseUrl: server.url })
  const invalidated = new Set()
  client.subscribe(({ type, entry }) => type === 'invalidate' && invalidated.add(entry.url))
  return { client, requests: server.requests, invalidated }
}

test('a write is a POST of JSON unless it says otherwise, and is never cached', async () => {
  const { client, requests } = await setUp()
  const request = (body) => ({ url: '/todos', body })
  const results = await Promise.all([1, 2].map(() => mutate(client, { request }, { a: 1 })))
  await mutate(client, { request: () => '/ping' })
  await mutate(client, { request: () => ({ url: '/todos/1', method: 'delete' }) })
  expect(results).toEqual([{ id: 1 }, { id: 1 }])
  expect(requests.map(({ method, url, body }) => `${method} ${url} ${body}`)).toEqual([
    'POST /todos {"a":1}',
    'POST /todos {"a":1}',
    'POST /ping ',
    'DELETE /todos/1 ',
  ])
  expect(client.get({ url: '/todos', method: 'POST', body: { a: 1 } })).toBeUndefined()
})

test.each([
  [200, 'OK', 'OK'],
  [201, '<p>Made</p>', '<p>Made</p>'],
  [204, '', null],
])('a %i with the body %j is a success', async (status, body, result) => {
  const { client } = await setUp((_, response) => response.writeHead(status).end(body))
  expect(await mutate(client, { request: () => '/todos' })).toBe(result)
})

describe('an upload', () => {
  const bytes = Uint8Array.from({ length: 300_000 }, (_, index) => (index * 7) % 256)

  test('of FormData arrives intact, on a retry too', async () => {
    const { client, requests } = await setUp((_, response) =>
      json(response, {}, requests.length < 2 ? 503 : 200),
    )
    const form = new FormData()
    form.set('title', 'Größe "1"')
    form.set('file', new File([bytes], 'gauge ü.bin', { type: 'image/png' }))
    const request = (body) => ({ url: '/files', body })
    await mutate(client, { request, retry: 1, retryDelay: 0 }, form)

    expect(requests).toHaveLength(2)
    for (const { bytes: body, headers } of requests) {
      const received = await new Response(body, { headers }).formData()
      const file = received.get('file')
      expect([received.get('title'), file.name, file.type]).toEqual([
        'Größe "1"',
        'gauge ü.bin',
        'image/png',
      ])
      expect(Buffer.from(await file.arrayBuffer()).equals(bytes)).toBe(true)
    }
  })

  test('of a file arrives intact, with its type', async () => {
    const { client, requests } = await setUp()
    const request = (body) => ({ url: '/files/1', method: 'PUT', body })
    await mutate(client, { request }, new File([bytes], 'a.png', { type: 'image/png' }))
    expect(requests[0].headers['content-type']).toBe('image/png')
    expect(requests[0].bytes.equals(bytes)).toBe(true)
  })
})

describe('what a write makes stale', () => {
  const URLS = ['/todos', '/todos?page=2', '/todos/7', '/todos/7/notes', '/todos/8', '/todos-old']
  async function staleAfter(definition, handler?) {
    const { client, invalidated } = await setUp(handler)
    for (const url of URLS) client.set(url, 1)
    await mutate(client, definition, 8).catch(() => {})
    return URLS.filter((url) => invalidated.has(url))
  }
  const request = () => '/todos/7'
  const AROUND_7 = URLS.slice(0, 4)

  test.each(['/todos/7', '/todos/7/', '/todos/7?force=1'])(
    'is by default, for %s, its path, what is under it and its parent alone',
    async (url) => expect(await staleAfter({ request: () => url })).toEqual(AROUND_7),
  )

  test('is what invalidates lists, in place of the default', async () => {
    expect(await staleAfter({ request, invalidates: ['/todos-old'] })).toEqual(['/todos-old'])
    expect(await staleAfter({ request, invalidates: [] })).toEqual([])
  })

  test('may follow from the result and the variables', async () => {
    const invalidates = ({ id }, n) => [`/todos/${n * id}`]
    expect(await staleAfter({ request, invalidates })).toEqual(['/todos/8'])
  })

  test('is nothing for an fn, or after a refusal', async () => {
    expect(await staleAfter({ fn: () => 1 })).toEqual([])
    expect(await staleAfter({ request }, (_, response) => json(response, {}, 422))).toEqual([])
  })

  test('is the default after a lost reply, which leaves invalidates no result', async () => {
    const hangUp = (_, response) => response.destroy()
    expect(await staleAfter({ request, invalidates: () => [] }, hangUp)).toEqual(AROUND_7)
  })

  test('is as after a success when the reply does not fit the schema', async () => {
    const request = () => ({ url: '/todos/7', schema: z.string() })
    expect(await staleAfter({ request })).toEqual(AROUND_7)
  })
})
