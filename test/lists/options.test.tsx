import { useInfiniteFetch } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { manualApi, pass, step } from '../react/helpers'
import { mount } from '../support/mount'
import { mountList } from './harness'

describe('select', () => {
  const select = ({ pages }) => pages.flatMap((page) => page.items)

  test('makes the data, and leaves the pages and their cursors alone', async () => {
    const { result, loadPages, items } = mountList({}, { options: { select } })
    await loadPages(2)
    expect([result.current.data, items(), result.current.hasNext]).toEqual([
      ['a1', 'a2'],
      'a1 a2',
      true,
    ])
  })

  test('spares a render when what it picks has not changed, though written inline', async () => {
    const { client, q, answer } = manualApi()
    const list = { key: ['feed'], initial: 1, page: q, next: () => null }
    const useIds = () =>
      useInfiniteFetch(list, { select: ({ pages }) => pages.map(({ id }) => id) })
    const hook = mount(client, useIds, { read: ({ data }) => data })
    await answer(1, { id: 7, likes: 0 })
    hook.renders.length = 0
    await step(() => client.set(list, { pages: [{ id: 7, likes: 1 }], cursors: [1] }))
    await step(() => client.set(list, { pages: [{ id: 8, likes: 1 }], cursors: [1] }))
    expect(hook.renders).toEqual([[8]])
  })

  test('runs once over the pages that keepPrevious keeps', async () => {
    const options = { select, keepPrevious: true }
    const { result, answer, run, rerender, items } = mountList({}, { options })
    await answer()
    await run(() => rerender({ topic: 'b' }))
    expect([result.current.data, items(), result.current.isPlaceholder]).toEqual([
      ['a1'],
      'a1',
      true,
    ])
  })

  test('that throws gives an error', async () => {
    const { result, answer } = mountList({}, { options: { select: ({ rows }) => rows.length } })
    await answer()
    expect(result.current).toMatchObject({ status: 'error', error: expect.any(TypeError) })
  })
})

test('next and previous see every page, in paging and in a reload', async () => {
  const { result, loadPages, run, answer, cursors } = mountList({
    initial: 10,
    next: (_, __, pages, cursors) => cursors[0] + pages.length,
    previous: (_, cursor, pages) => cursor - pages.length,
  })
  await loadPages(2)
  await run(result.current.refetch)
  await answer()
  await answer()
  await run(result.current.fetchPrevious)
  expect(cursors()).toEqual([10, 11, 10, 11, 8])
})

test.each([
  ['the list', [{ enabled: false }]],
  ['the hook', [{}, { options: { enabled: false } }]],
])('with enabled: false on %s, only refetch and fetchNext load', async (_, how) => {
  const { client, result, run, answer, items, cursors } = mountList(...how)
  expect([result.current.status, cursors()]).toEqual(['idle', []])
  await run(result.current.refetch)
  await answer()
  await run(result.current.fetchNext)
  await answer()
  await run(() => client.invalidate())
  expect([items(), cursors()]).toEqual(['a1 a2', [1, 2]])
})

test.each([
  [false, 0, []],
  [true, 60_000, []],
  ['always', 60_000, [4]],
])('refetchOnMount: %s with a staleTime of %i', async (refetchOnMount, staleTime, asked) => {
  const before = (client, list) => client.set(list, { pages: [{ items: [] }], cursors: [4] })
  const { run, cursors } = mountList({ refetchOnMount, staleTime }, { before })
  await run(() => {})
  expect(cursors()).toEqual(asked)
})

test.each([
  [true, [1, 1]],
  [false, [1]],
])('pollWhenHidden: %s', async (pollWhenHidden, asked) => {
  vi.useFakeTimers()
  const clientOptions = { focusSource: { get: () => false, subscribe: () => () => {} } }
  const { answer, cursors } = mountList({ refetchInterval: 100, pollWhenHidden }, { clientOptions })
  await answer()
  await pass(150)
  expect(cursors()).toEqual(asked)
})

test('stale turns true by itself, and a further page does not put that off', async () => {
  vi.useFakeTimers()
  const { client, q, answer } = manualApi({ staleTime: 1000 })
  const list = { key: ['feed'], initial: 1, page: q, next: (_, page) => page + 1 }
  const hook = mount(client, useInfiniteFetch, { args: [list], read: ({ stale }) => stale })
  await answer(1, 'one')
  await pass(600)
  await step(hook.result.fetchNext)
  await answer(2, 'two')
  expect(hook.now()).toBe(false)
  await pass(400)
  expect(hook.now()).toBe(true)
})

test('stale is right when it is first read long after the render', async () => {
  vi.useFakeTimers()
  const { result, answer } = mountList({ staleTime: 1000 })
  await answer()
  await pass(1000)
  expect(result.current.stale).toBe(true)
})

test("failures counts a page's attempts, until one succeeds", async () => {
  vi.useFakeTimers()
  const { result, answer, run, calls } = mountList({ retry: 2, retryDelay: 1 })
  await answer()
  await run(result.current.fetchNext)
  for (const count of [1, 2]) {
    await run(() => calls.at(-1).reject(new Error('no')))
    expect(result.current.failures).toBe(count)
    await pass(1)
  }
  await answer()
  expect(result.current.failures).toBe(0)
})

test('client.fetch does not take a further page for the reload of a stale list', async () => {
  const { client, list, result, answer, run } = mountList({ staleTime: 0 })
  await answer()
  await run(result.current.fetchNext)
  const fetched = client.fetch(list)
  await answer()
  await answer({ items: ['x'] })
  await answer({ items: ['y'] })
  expect((await fetched).pages).toMatchObject([{ items: ['x'] }, { items: ['y'] }])
})
