import { createClient, dehydrate, hydrate, toScriptJson } from 'react-freshet/core'
import { expect, test, vi } from 'vitest'
import { json, serve } from '../support/server'

/** A real API of five pages, each of which holds its own number and names the next in a header. */
async function setUp(options?) {
  const api = await serve((request, response) => {
    const page = Number(request.url.split('=')[1])
    if (api.hangs?.(page)) return
    json(response, [page], page === api.broken ? 500 : 200, page < 5 ? { 'x-next': page + 1 } : {})
  })
  const connect = () => createClient({ baseUrl: api.url, retry: 0, staleTime: 60_000, ...options })
  const asked = () => api.requests.splice(0).map(({ url }) => Number(url.split('=')[1]))
  return { api, client: connect(), connect, asked }
}

const feed = {
  key: ['feed'],
  initial: 1,
  page: (page) => ({ url: '/posts', params: { page } }),
  next: (_, page) => (page < 5 ? page + 1 : null),
}

test('fetch loads the first page, and then answers from the cache', async () => {
  const { client, asked } = await setUp()
  const data = await client.fetch(feed)
  expect(data).toEqual({ pages: [[1]], cursors: [1] })
  expect(await client.fetch(feed)).toBe(data)
  expect(asked()).toEqual([1])
})

test.each([
  [{ pages: 3 }, {}, [1, 2, 3]],
  [{ pages: 0 }, {}, [1]],
  [{ pages: 9 }, {}, [1, 2, 3, 4, 5]],
  [{ pages: Infinity }, {}, [1, 2, 3, 4, 5]],
  [{ pages: 4 }, { maxPages: 2 }, [1, 2]],
])('prefetch with %o of a list with %o loads %o, once', async (options, more, cursors) => {
  const { client, asked } = await setUp()
  await client.prefetch({ ...feed, ...more }, options)
  await client.prefetch({ ...feed, ...more }, options)
  expect([client.get(feed).cursors, asked()]).toEqual([cursors, cursors])
})

test('a stale list reloads at the depth that it has', async () => {
  const { client, asked } = await setUp({ staleTime: 0 })
  await client.prefetch(feed, { pages: 3 })
  await client.prefetch(feed, { pages: 1 })
  expect([client.get(feed).cursors, asked()]).toEqual([
    [1, 2, 3],
    [1, 2, 3, 1, 2, 3],
  ])
})

test('a fresh list that is too short grows', async () => {
  const { client } = await setUp()
  await client.fetch(feed)
  expect((await client.fetch(feed, { pages: 2 })).cursors).toEqual([1, 2])
})

test('a list that an updater has cut back grows again', async () => {
  const { client } = await setUp()
  await client.fetch(feed, { pages: 5 })
  client.set(feed, ({ pages }) => ({ pages: pages.slice(0, 1), cursors: [1] }))
  expect((await client.fetch(feed, { pages: 2 })).pages).toEqual([[1], [2]])
})

test('calls that share a load get the greatest depth that any asks for', async () => {
  const { client, asked } = await setUp()
  const both = await Promise.all([client.fetch(feed), client.fetch(feed, { pages: 2 })])
  expect([both[1].cursors, asked()]).toEqual([
    [1, 2],
    [1, 2],
  ])
})

test('a page that fails rejects fetch but not prefetch, and the list keeps what it had', async () => {
  const { api, client } = await setUp()
  const before = await client.fetch(feed, { pages: 2 })
  api.broken = 3
  await expect(client.fetch(feed, { pages: 3 })).rejects.toMatchObject({ status: 500 })
  await client.prefetch(feed, { pages: 3 })
  expect(client.get(feed)).toBe(before)
})

test('a signal aborts the page that is on its way', async () => {
  const { api, client } = await setUp()
  const controller = new AbortController()
  api.hangs = (page) => page === 2 && (controller.abort(), true)
  const call = client.fetch(feed, { pages: 3, signal: controller.signal })
  await expect(call).rejects.toMatchObject({ name: 'AbortError' })
  await expect.poll(() => api.requests[1].aborted, { timeout: 10_000 }).toBe(true)
  expect(client.get(feed)).toBeUndefined()
})

test("a call's timeout is for each page", async ({ onTestFinished }) => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const slow = (ms) => ({
    ...feed,
    page: (page) => ({ key: [page], fn: () => new Promise((done) => setTimeout(done, ms, page)) }),
  })
  const outcomes = Promise.allSettled(
    [90, 110].map((ms) => createClient({ retry: 0 }).fetch(slow(ms), { pages: 3, timeout: 100 })),
  )
  await vi.advanceTimersByTimeAsync(400)
  expect(await outcomes).toMatchObject([
    { value: { pages: [1, 2, 3] } },
    { reason: { name: 'TimeoutError' } },
  ])
})

test('next sees the pages so far and their cursors', async () => {
  const { client } = await setUp()
  const seen = []
  const next = (...args) => (seen.push(structuredClone(args)), args[2].length + 1)
  await client.fetch({ ...feed, next }, { pages: 3 })
  expect(seen.at(-1)).toEqual([[2], 2, [[1], [2]], [1, 2]])
})

test("a server's pages reach the browser with their headers, depth and matches", async () => {
  const { client: server, connect, asked } = await setUp()
  const linked = {
    ...feed,
    page: (page) => ({ ...feed.page(page), withHeaders: ['x-next'] }),
    next: ({ headers }) => headers['x-next'],
  }
  await server.prefetch(linked, { pages: 2 })
  const browser = connect()
  hydrate(browser, toScriptJson(dehydrate(server)))
  expect((await browser.fetch(linked)).pages).toEqual([
    { body: [1], status: 200, headers: { 'x-next': '2' } },
    { body: [2], status: 200, headers: { 'x-next': '3' } },
  ])
  await browser.invalidate('/posts')
  await browser.fetch(linked)
  expect(asked()).toEqual([1, 2, 1, 2])
})

test.each([
  [{ ...feed, next: undefined }, {}, 'needs the functions page and next'],
  [{ ...feed, key: 'feed' }, {}, 'key must be an array'],
  [feed, { pages: '2' }, 'pages must be a number'],
])('a malformed list or option is named: %#', async (list, options, message) => {
  const onError = vi.fn()
  const client = createClient({ onError })
  await expect(client.fetch(list, options)).rejects.toThrow(message)
  await client.prefetch(list, options)
  expect(onError.mock.calls[0][0].message).toContain(message)
})
