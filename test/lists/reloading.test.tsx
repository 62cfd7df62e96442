import { act } from '@testing-library/react'
import { createClient, dehydrate, mutate } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { mountList } from './harness'

test('a reload walks the fresh cursors and swaps the pages in at once', async () => {
  const { client, loadPages, answer, run, shown, cursors } = mountList()
  await loadPages(2)
  shown.length = 0
  await run(() => client.invalidate(['feed']))
  await answer({ items: ['x'], next: 7 })
  await answer({ items: ['y'] })
  expect(cursors()).toEqual([1, 2, 1, 7])
  expect(new Set(shown.map(({ items }) => items))).toEqual(new Set(['x y']))
})

test('a reload starts at the first page held, and stops where the list now ends', async () => {
  const { result, loadPages, answer, run, items, cursors } = mountList({ maxPages: 2 })
  await loadPages(3)
  await run(result.current.refetch)
  await answer({ next: null })
  expect([items(), cursors()]).toEqual(['a2', [1, 2, 3, 2]])
})

test('a retry goes on from the page that failed, and the timeout is for each page', async () => {
  vi.useFakeTimers()
  const { result, loadPages, answer, run, items, cursors } = mountList({
    retry: 1,
    retryDelay: 1,
    timeout: 100,
  })
  await loadPages(2)
  await run(result.current.refetch)
  await act(() => vi.advanceTimersByTimeAsync(90))
  await answer({ items: ['x'] })
  await act(() => vi.advanceTimersByTimeAsync(99))
  expect(cursors()).toEqual([1, 2, 1, 2])
  await act(() => vi.advanceTimersByTimeAsync(2))
  await answer({ items: ['y'] })
  expect([items(), cursors()]).toEqual(['x y', [1, 2, 1, 2, 2]])
})

test('loading more waits for a reload, and takes its cursor from the fresh pages', async () => {
  const { result, answer, run, items, cursors } = mountList()
  await answer()
  await run(result.current.refetch)
  await run(result.current.fetchNext)
  expect([cursors(), result.current.fetchingNext]).toEqual([[1, 1], true])
  await answer({ items: ['x'], next: 7 })
  await answer()
  expect(items()).toBe('x a7')
})

test('an invalidation while a page loads loses neither itself nor the page', async () => {
  const { result, client, answer, run, items, calls } = mountList()
  await answer()
  await run(result.current.fetchNext)
  await run(() => client.invalidate('feed'))
  await answer({ items: ['late'] }, calls[1])
  await answer({ items: ['x'] })
  await answer({ items: ['y'] })
  expect(items()).toBe('x y')
})

test('one more page does not make the older pages fresh', async () => {
  vi.useFakeTimers()
  const { result, answer, run, cursors } = mountList({ staleTime: 1000 })
  await answer()
  await act(() => vi.advanceTimersByTimeAsync(1500))
  await run(result.current.fetchNext)
  await answer()
  await run(() => window.dispatchEvent(new Event('focus')))
  expect(cursors()).toEqual([1, 2, 1])
})

test('a set while a page loads loses neither itself nor the page', async () => {
  const { result, client, list, answer, run, items } = mountList()
  await answer()
  await run(result.current.fetchNext)
  await run(() =>
    client.set(list, (data) => ({ ...data, pages: [{ items: ['edited'], next: 2 }] })),
  )
  await answer()
  expect(items()).toBe('edited a2')
})

test('pages load during an optimistic edit, which stays on top and rolls back alone', async () => {
  const { result, client, list, answer, run, items, cursors } = mountList()
  await answer()
  await run(result.current.fetchNext)
  let refuse
  const write = {
    fn: () => new Promise((_, reject) => (refuse = reject)),
    optimistic: (_, update) =>
      update(list, ({ pages: [first, ...rest], cursors }) => ({
        pages: [{ ...first, items: ['guess'] }, ...rest],
        cursors,
      })),
  }
  await run(() => mutate(client, write).catch(() => {}))
  await answer()
  await run(result.current.fetchNext)
  await answer()
  expect([items(), cursors()]).toEqual(['guess a2 a3', [1, 2, 3]])
  await run(() => refuse(new Error('no')))
  expect(items()).toBe('a1 a2 a3')
})

test.each([
  ['its key', ['feed'], true],
  ["a page's key prefix", ['posts', 'a'], true],
  ["a page's query", { key: ['posts', 'a', 3] }, true],
  ["a page's tag", { tag: 'post' }, true],
  ['a page that was dropped', ['posts', 'a', 1], false],
  ['another list', ['posts', 'b'], false],
])('invalidating by %s', async (_, match, reloads) => {
  const { client, loadPages, run, calls } = mountList({ maxPages: 2 })
  await loadPages(3)
  await run(() => client.invalidate(match))
  expect(calls).toHaveLength(reloads ? 4 : 3)
})

test("a match on a page is obeyed during the list's first load", async () => {
  const { client, run, cursors } = mountList()
  await run(() => client.invalidate('posts'))
  expect(cursors()).toEqual([1, 1])
})

test('a match on a page is obeyed by pages that were set by hand', async () => {
  const before = (client, list) => client.set(list, { pages: [{ items: [] }], cursors: [4] })
  const { client, run, cursors } = mountList({}, { before })
  await run(() => client.invalidate('posts'))
  expect(cursors()).toEqual([4])
})

function mountUrlList(headers) {
  const fetch = vi.fn(async () => Response.json({ items: [] }))
  const page = (page) => ({ url: '/posts', params: { page }, headers })
  return { fetch, ...mountList({ page }, { clientOptions: { fetch } }) }
}

test('a write to an item reloads the list whose pages are its parent path', async () => {
  const { client, fetch, list } = mountUrlList()
  await act(() => vi.waitUntil(() => client.get(list)))
  await act(() => mutate(client, { request: () => '/posts/7' }))
  await act(() => vi.waitUntil(() => fetch.mock.calls.length === 3))
  expect(fetch.mock.calls[2][0]).toMatch(/\/posts\?page=1$/)
})

test('a list whose pages have headers of their own is not dehydrated', async () => {
  for (const headers of [undefined, { authorization: 'secret' }]) {
    const { client, list } = mountUrlList(headers)
    await act(() => vi.waitUntil(() => client.get(list)))
    expect(JSON.stringify(dehydrate(client)).includes('feed')).toBe(!headers)
  }
})

function setUrlList(headers?) {
  const client = createClient({ fetch: async () => Response.json({}) })
  const page = (page) => ({ url: '/posts', params: { page }, headers })
  client.set({ key: ['feed'], initial: 1, page, next: () => null }, { pages: [[]], cursors: [1] })
  return client
}

test('a list that was set by hand obeys a write to its pages before it is mounted', async () => {
  const client = setUrlList()
  await mutate(client, { request: () => '/posts/7' })
  expect(dehydrate(client).entries).toMatchObject([{ key: ['feed'], invalid: true }])
})

test('a list that was set by hand is not dehydrated if its pages have headers', () => {
  expect(dehydrate(setUrlList({ authorization: 'secret' })).entries).toEqual([])
})

test("a page's own query finds its list, headers and all", () => {
  const headers = { authorization: 'secret' }
  const client = setUrlList(headers)
  client.remove({ url: '/posts', params: { page: 1 } })
  expect(client.get({ key: ['feed'] })).toBeDefined()
  client.remove({ url: '/posts', params: { page: 1 }, headers })
  expect(client.get({ key: ['feed'] })).toBeUndefined()
})
