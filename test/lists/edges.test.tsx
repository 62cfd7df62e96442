import { act } from '@testing-library/react'
import { mutate } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { mountList } from './harness'

describe('where a short page is the last', () => {
  const next = (page, cursor) => (page.items.length === 2 ? cursor + 1 : null)
  const setItems = (list, items, invalidates) => ({
    fn: async () => {},
    optimistic: (_, update) => update(list, ({ cursors }) => ({ pages: [{ items }], cursors })),
    invalidates,
  })

  test('a write that removes a row does not end the list', async () => {
    const { client, list, result, answer, run, items } = mountList({ next })
    await answer({ items: ['x', 'y'] })
    await run(result.current.fetchNext)
    await run(() => mutate(client, setItems(list, ['y'], [])))
    await run(() => mutate(client, setItems(list, [], [])))
    expect(result.current.hasNext).toBe(true)
    await answer({ items: ['z'] })
    expect([items(), result.current.hasNext]).toEqual(['z', false])
  })

  test('fetchNext waits for the reload that follows such a write', async () => {
    const { client, list, result, answer, run, items } = mountList({ next })
    await answer({ items: ['x', 'y'] })
    await run(() => mutate(client, setItems(list, ['y'], ['feed'])))
    await run(result.current.fetchNext)
    await answer({ items: ['y', 'z'] })
    await answer()
    expect(items()).toBe('y z a2')
  })

  test('a reload that agrees with the edit decides where the list ends', async () => {
    const { client, list, result, answer, run, calls } = mountList({ next })
    await answer({ items: ['x', 'y'] })
    expect(result.current.hasNext).toBe(true)
    await run(() => mutate(client, setItems(list, ['y'], ['feed'])))
    await run(() => calls.at(-1).resolve({ items: ['y'] }))
    expect(result.current.hasNext).toBe(false)
  })
})

test('a page that fails does not take a waiting page of the other end along', async () => {
  const { result, answer, run, items, calls, cursors } = mountList({ initial: 5 })
  await answer()
  await run(result.current.fetchNext)
  await run(result.current.fetchPrevious)
  await run(() => calls[1].reject(new Error('no')))
  await answer()
  expect([items(), cursors()]).toEqual(['a4 a5', [5, 6, 4]])
})

test('a cancel ends the wait of both ends', async () => {
  const { result, answer, run, cursors } = mountList({ initial: 5 })
  await answer()
  await run(result.current.fetchNext)
  await run(result.current.fetchPrevious)
  await run(result.current.cancel)
  expect([cursors(), result.current.fetchingPrevious]).toEqual([[5, 6], false])
})

test('fetchNext does not pass for the reload that debounce still delays', async () => {
  vi.useFakeTimers()
  const { client, result, rerender, answer, run, items } = mountList(
    {},
    { options: { debounce: 100 } },
  )
  await answer()
  await run(() => rerender({ topic: 'b' }))
  await run(() => client.invalidate(['feed', 'a']))
  await run(() => rerender({ topic: 'a' }))
  await run(result.current.fetchNext)
  await answer({ items: ['fresh'] })
  await act(() => vi.advanceTimersByTimeAsync(100))
  await answer()
  expect(items()).toBe('fresh a2')
})
