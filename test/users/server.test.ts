import { createElement, Suspense } from 'react'
import { renderToPipeableStream, renderToString } from 'react-dom/server'
import {
  createClient,
  dehydrate,
  FetchProvider,
  getUser,
  useFetch,
  userFrom,
  useSuspenseFetch,
  useUser,
} from 'react-freshet'
import { describe, expect, test } from 'vitest'
import { json, serve } from '../support/server'

const ONE_EACH = /make one for each request/

async function setUp(options?) {
  const visitor = { cookie: 'ann' }
  const { url } = await serve(({ headers }, response) => json(response, { id: headers.cookie }))
  const client = createClient({ baseUrl: url, headers: () => ({ ...visitor }), ...options })
  return { client, visitor }
}

const provide = (client, ...children) => createElement(FetchProvider, { client }, ...children)
const Name = () => useFetch('/me').data?.id ?? 'loading'
const Waiting = () => useSuspenseFetch('/me').data.id

const stream = (element) =>
  new Promise((resolve, reject) => {
    let html = ''
    const sink = {
      write: (chunk) => ((html += Buffer.from(chunk)), true),
      end: () => resolve(html),
      on() {},
      destroy() {},
    }
    const { pipe } = renderToPipeableStream(element, {
      onAllReady: () => pipe(sink),
      onError: reject,
    })
  })

describe('a client that two requests share', () => {
  test.each(['fetch', 'prefetch'])(
    'throws from %s when the cookie changes, and keeps nothing',
    async (method) => {
      const { client, visitor } = await setUp({ user: false })
      await client.prefetch('/me')
      visitor.cookie = 'bob'
      await expect(client[method]('/me')).rejects.toThrow(ONE_EACH)
      expect(dehydrate(client).entries).toEqual([])
    },
  )

  test('throws when a second render would read its data', async () => {
    const { client } = await setUp()
    await client.prefetch('/me')
    expect(renderToString(provide(client, createElement(Name)))).toBe('ann')
    expect(() => renderToString(provide(client, createElement(Name)))).toThrow(ONE_EACH)
  })

  test('throws when a second render would wait for data, however early it began', async () => {
    const { client } = await setUp()
    const page = () => provide(client, createElement(Suspense, null, createElement(Waiting)))
    const renders = await Promise.allSettled([stream(page()), stream(page())])
    expect(renders[1].reason.message).toMatch(ONE_EACH)
  })

  test('is no fault while it holds nothing', async () => {
    const { client } = await setUp()
    expect([1, 2].map(() => renderToString(provide(client, createElement(Name))))).toEqual([
      'loading',
      'loading',
    ])
  })

  test.each([false, 'ann'])('renders twice with user: %s', async (user) => {
    const { client } = await setUp({ user })
    await client.prefetch('/me')
    expect([1, 2].map(() => renderToString(provide(client, createElement(Name))))).toEqual([
      'ann',
      'ann',
    ])
  })

  test("may change its token if it was made with a user's id", async () => {
    const { client, visitor } = await setUp({ user: 'job' })
    await client.fetch('/me')
    visitor.cookie = 'renewed'
    expect(await client.fetch('/other')).toEqual({ id: 'renewed' })
  })
})

test('one request may stream, and nest providers of its client', async () => {
  const { client } = await setUp()
  const inner = provide(client, createElement(Suspense, null, createElement(Waiting)))
  expect(await stream(provide(client, createElement(Waiting), inner))).toMatch(/ann.*ann/)
})

test("userFrom names a server's state, and useUser renders as the browser will hydrate", async () => {
  const { client } = await setUp({ user: userFrom('/me', (data) => data.id) })
  await client.prefetch('/me')
  expect([getUser(client), dehydrate(client).user]).toEqual([{ id: 'ann', status: 'known' }, 'ann'])
  const Status = () => useUser().status
  expect(renderToString(provide(client, createElement(Status)))).toBe('pending')
})

test('a redirect to a page means a guest, and a page with no redirect nothing', async () => {
  const { url } = await serve(({ url }, response) => {
    if (url === '/me') response.writeHead(302, { location: '/login' }).end()
    else response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html>')
  })
  async function userBy(path) {
    const client = createClient({ baseUrl: url, user: userFrom(path, (data) => data.id) })
    await client.prefetch(path)
    return getUser(client)
  }
  expect(await userBy('/me')).toEqual({ id: null, status: 'known' })
  expect(await userBy('/portal')).toEqual({ id: undefined, status: 'pending' })
})
