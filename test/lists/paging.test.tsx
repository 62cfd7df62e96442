import { act, waitFor } from '@testing-library/react'
import { StrictMode, useEffect } from 'react'
import { createClient, useInfiniteFetch } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { counting, derived, tick } from '../cache/helpers'
import { mount } from '../support/mount'
import { json, serve } from '../support/server'
import { mountList } from './harness'

test('loads the first page, then one more at a time until the list ends', async () => {
  const { result, answer, run, items, cursors } = mountList()
  expect({ ...result.current }).toMatchObject({ loading: true, pages: [], hasNext: false })
  await answer()
  expect({ ...result.current }).toMatchObject({ status: 'success', hasNext: true })

  await run(result.current.fetchNext)
  expect({ ...result.current }).toMatchObject({
    fetchingNext: true,
    fetchingPrevious: false,
    loading: false,
  })
  await answer({ next: null })
  expect({ ...result.current }).toMatchObject({
    fetchingNext: false,
    fetching: false,
    hasNext: false,
  })

  await run(result.current.fetchNext)
  expect([items(), cursors()]).toEqual(['a1 a2', [1, 2]])
})

test.each([0, '', false])('%j is a cursor', async (cursor) => {
  const { result, answer, run, cursors } = mountList({ initial: null })
  await answer({ next: cursor })
  await run(result.current.fetchNext)
  expect(cursors()).toEqual([null, cursor])
})

test('calling fetchNext twice loads one page, and both calls resolve with it', async () => {
  const { result, answer, run, cursors } = mountList()
  await answer()
  const ended = vi.fn()
  await run(() => [1, 2].map(() => result.current.fetchNext().then(ended)))
  expect(ended).not.toHaveBeenCalled()
  await answer()
  expect([cursors(), ended.mock.calls.length]).toEqual([[1, 2], 2])
})

test('both ends can be asked for at once, and held pages keep their identity', async () => {
  const { result, answer, run, items } = mountList({ initial: 5 })
  await answer({ shared: [] })
  const [middle] = result.current.pages
  await run(() => [result.current.fetchPrevious(), result.current.fetchNext()])
  await answer({ shared: [] })
  await answer({ shared: [] })
  expect(items()).toBe('a4 a5 a6')
  expect(result.current.pages[1]).toBe(middle)
  expect(result.current.data.cursors).toEqual([4, 5, 6])
})

test('maxPages drops a page from the other end', async () => {
  const { result, answer, run, items, loadPages } = mountList({ maxPages: 2 })
  await loadPages(3)
  expect(items()).toBe('a2 a3')
  await run(result.current.fetchPrevious)
  await answer()
  expect(items()).toBe('a1 a2')
})

test('a failed page keeps the others, and fetchNext tries it again', async () => {
  const { result, answer, run, items, calls, cursors } = mountList()
  await answer()
  await run(result.current.fetchNext)
  await run(() => calls[1].reject(new Error('down')))
  expect({ ...result.current }).toMatchObject({
    status: 'error',
    fetchingNext: false,
    hasNext: true,
  })
  expect(items()).toBe('a1')

  await run(result.current.fetchNext)
  await answer()
  expect([items(), result.current.error, cursors()]).toEqual(['a1 a2', undefined, [1, 2, 2]])
})

test('a change of key aborts the page on its way, which then shows under neither list', async () => {
  const { result, answer, run, rerender, calls, shown, client, list } = mountList()
  await answer()
  await run(result.current.fetchNext)
  await run(() => rerender({ topic: 'b' }))
  expect([calls[1].signal.aborted, result.current.fetchingNext]).toEqual([true, false])

  await answer({}, calls[1])
  await answer()
  expect(new Set(shown.filter(({ topic }) => topic === 'b').map(({ items }) => items))).toEqual(
    new Set(['', 'b1']),
  )
  expect(client.get(list).cursors).toEqual([1])
})

test('keepPrevious shows the old pages, but offers no more of them', async () => {
  const { result, answer, run, rerender, items } = mountList(
    {},
    { options: { keepPrevious: true } },
  )
  await answer()
  await run(() => rerender({ topic: 'b' }))
  expect([items(), result.current.isPlaceholder, result.current.hasNext]).toEqual([
    'a1',
    true,
    false,
  ])
})

test.each(['cancel', 'remove', 'clear'])('client.%s() ends the wish for a page', async (method) => {
  const { result, answer, run, client, calls, items } = mountList()
  await answer()
  await run(result.current.fetchNext)
  await run(() => client[method]())
  await answer()
  expect([calls[1].signal.aborted, result.current.fetchingNext, items()]).toEqual([
    true,
    false,
    'a1',
  ])
})

test('a page that fails offline comes after reconnection', async () => {
  let isOnline = true
  let announce
  const onlineSource = {
    get: () => isOnline,
    subscribe: (listener) => ((announce = listener), () => {}),
  }
  const { result, answer, run, calls, items } = mountList(
    {},
    { clientOptions: { onlineSource, retry: 1 } },
  )
  await answer()
  await run(result.current.fetchNext)
  isOnline = false
  await run(() => calls[1].reject(new TypeError('Failed to fetch')))
  expect({ ...result.current }).toMatchObject({
    paused: true,
    fetchingNext: true,
    error: undefined,
  })

  isOnline = true
  await run(announce)
  await answer()
  await answer()
  expect(items()).toBe('a1 a2')
})

test('asking for a page does not render a component that reads only the pages', async () => {
  const { result, answer, run, shown } = mountList()
  await answer()
  shown.length = 0
  await run(result.current.fetchNext)
  expect(shown).toEqual([])
})

test('fetchNext from a mount effect loads one page in StrictMode, from a real server', async () => {
  const api = await serve(({ url }, response) => json(response, [url]))
  const client = createClient({ baseUrl: api.url })
  client.set({ key: ['feed'] }, { pages: [['first']], cursors: [1] })
  const useFeed = () => {
    const { pages, fetchNext, fetchingNext } = useInfiniteFetch({
      key: ['feed'],
      initial: 1,
      page: (page) => ({ url: '/posts', params: { page } }),
      next: (_, page) => page + 1,
    })
    useEffect(() => void fetchNext(), [fetchNext])
    return { pages, fetchingNext }
  }
  const hook = mount(client, useFeed, { wrapper: StrictMode })
  await waitFor(() =>
    expect(hook.now()).toEqual({ pages: [['first'], ['/posts?page=2']], fetchingNext: false }),
  )
  expect(api.requests).toHaveLength(1)
})

test('no list means idle', async () => {
  const { result, run, rerender, calls } = mountList()
  await run(() => rerender({ topic: null }))
  await run(result.current.fetchNext)
  expect([result.current.status, result.current.pages, calls.length]).toEqual(['idle', [], 1])
})

test.each([
  [{ next: undefined }, 'needs the functions page and next'],
  [{ key: 'feed' }, 'key must be an array'],
  [{ maxPages: 0 }, 'maxPages'],
  [{ maxPages: NaN }, 'maxPages'],
  [{ timeout: -1 }, 'timeout'],
])('a malformed list (%j) throws an error that names the cause', (overrides, message) => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(() => mountList(overrides)).toThrow(message)
})

test('fetchNext ends when a page loads a source that changes each time', async () => {
  vi.useFakeTimers()
  const session = counting('session')
  const page = (cursor) =>
    derived(`page ${cursor}`, async (load) => {
      await load(session)
      await new Promise((resolve) => setTimeout(resolve, 50))
      return { items: [cursor], next: cursor + 1 }
    })
  const { result, run, items } = mountList({ page }, { clientOptions: { staleTime: 0 } })
  await act(() => tick(500))
  await run(result.current.fetchNext)
  await act(() => tick(5000))
  expect([items(), result.current.fetching]).toEqual(['1 2', false])
})

test.each([
  [501, 1],
  [503, 3],
])('a page that is answered with %i is sent %i times', async (status, times) => {
  vi.useFakeTimers()
  const fetch = vi.fn(async () => new Response(null, { status }))
  const { result } = mountList({ page: () => '/posts' }, { clientOptions: { fetch, retry: 2 } })
  await act(() => tick(5000))
  expect([result.current.error.status, fetch.mock.calls.length]).toEqual([status, times])
})
