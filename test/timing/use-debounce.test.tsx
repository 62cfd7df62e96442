import { act, render, renderHook } from '@testing-library/react'
import * as React from 'react'
import { useDebounce } from 'react-freshet'
import { beforeEach, describe, expect, test, vi } from 'vitest'

beforeEach(() => void vi.useFakeTimers())
const pass = (ms) => act(() => void vi.advanceTimersByTime(ms))

describe.each([
  ['outside StrictMode', React.Fragment],
  ['in StrictMode', React.StrictMode],
])('%s', (_, wrapper) => {
  const mount = (useHook, initialProps) => renderHook(useHook, { initialProps, wrapper })

  test('shows the first value at once and starts no timer', () => {
    const { result } = mount((text) => useDebounce({ text }, 100, { leading: true }), 'a')
    expect(result.current).toEqual({ text: 'a' })
    expect(vi.getTimerCount()).toBe(0)
  })

  test('settles on the last value, ms after it came, with one timer', () => {
    const { result, rerender } = mount((text) => useDebounce(text, 100), 'a')
    rerender('b')
    pass(99)
    rerender('c')
    expect(vi.getTimerCount()).toBe(1)
    pass(99)
    expect(result.current).toBe('a')
    pass(1)
    expect(result.current).toBe('c')
    expect(vi.getTimerCount()).toBe(0)
  })

  test.each([
    ['objects', (n) => ({ page: { n }, tags: ['a', NaN], none: null })],
    ['objects with no prototype', (n) => Object.assign(Object.create(null), { n })],
    ['Dates', (n) => [new Date(n)]],
  ])('renders with equal inline %s neither delay it nor change its identity', (_, make) => {
    const { result, rerender } = mount((n) => useDebounce(make(n), 100), 1)
    rerender(2)
    pass(60)
    rerender(2)
    pass(40)
    const settled = result.current
    expect(settled).toEqual(make(2))
    rerender(2)
    expect(vi.getTimerCount()).toBe(0)
    rerender(3)
    rerender(2)
    pass(100)
    expect(result.current).toBe(settled)
  })

  test.each([
    ['functions', (n) => ({ n, onDone: () => n })],
    ['Maps', (n) => ({ n, byId: new Map() })],
    ['cycles', (n) => ((node) => Object.assign(node, { self: node }))({ n })],
  ])('settles on inline %s, which cannot be compared', (_, make) => {
    const { result, rerender } = mount((n) => useDebounce(make(n), 100), 1)
    rerender(2)
    pass(100)
    expect(result.current.n).toBe(2)
    expect(vi.getTimerCount()).toBe(0)
  })

  test.each([
    [{ a: 1 }, { a: 1, b: 2 }],
    [{ a: 1, b: 2 }, { a: 1 }],
    [[], [undefined]],
    [[], {}],
    [null, undefined],
    [new Set([1]), new Set([2])],
  ])('sees the change from %o to %o', (before, after) => {
    const { result, rerender } = mount(({ value }) => useDebounce(value, 100), { value: before })
    rerender({ value: after })
    pass(100)
    expect(result.current).toBe(after)
  })

  test('returns a function value uncalled', () => {
    const [first, second] = [vi.fn(), vi.fn()]
    const { result, rerender } = mount((fn) => useDebounce(fn, 100), first)
    expect(result.current).toBe(first)
    rerender(second)
    pass(100)
    expect(result.current).toBe(second)
    expect([...first.mock.calls, ...second.mock.calls]).toEqual([])
  })

  test('equals decides what is a change, and small steps add up', () => {
    const equals = (a, b) => Math.abs(a - b) < 5
    const { result, rerender } = mount((n) => useDebounce(n, 100, { equals }), 0)
    rerender(3)
    expect(vi.getTimerCount()).toBe(0)
    rerender(6)
    pass(100)
    expect(result.current).toBe(6)
  })

  test('leading shows the first change of each burst at once', () => {
    const { result, rerender } = mount((text) => useDebounce(text, 100, { leading: true }), 'a')
    rerender('b')
    rerender('c')
    expect(result.current).toBe('b')
    pass(100)
    expect(result.current).toBe('c')
    rerender('d')
    expect(result.current).toBe('d')
  })

  test('maxWait lets a value through while changes keep coming', () => {
    const { result, rerender } = mount((n) => useDebounce(n, 100, { maxWait: 150 }), 0)
    const shown = [1, 2, 3, 4, 5, 6].map((n) => {
      rerender(n)
      pass(50)
      return result.current
    })
    expect(shown).toEqual([0, 0, 3, 3, 3, 6])
  })

  test('a new ms restarts the wait, so Infinity holds a value only while it is given', () => {
    const { result, rerender } = mount(([text, ms]) => useDebounce(text, ms), ['a', Infinity])
    rerender(['b', Infinity])
    expect(vi.getTimerCount()).toBe(0)
    rerender(['b', 10])
    pass(10)
    expect(result.current).toBe('b')
  })

  test('inside a Suspense boundary, results are asked for once a pause', async () => {
    const asked = new Map([['', { isDone: true }]])
    function Results({ text }) {
      const settled = useDebounce(text, 100)
      if (!asked.has(settled)) {
        const load = {}
        load.promise = new Promise((resolve) => (load.end = () => resolve((load.isDone = true))))
        asked.set(settled, load)
      }
      if (!asked.get(settled).isDone) throw asked.get(settled).promise
      return settled
    }
    const page = (text) => (
      <React.Suspense fallback="loading">
        <Results text={text} />
      </React.Suspense>
    )
    const { container, rerender } = render(page(''), { wrapper })
    const type = (...texts) => texts.forEach((text) => [rerender(page(text)), pass(60)])

    type('h', 'he')
    pass(40)
    type('her', 'hero')
    expect([...asked.keys()]).toEqual(['', 'he'])
    // The next pause does not wait for the load before it.
    pass(40)
    expect([...asked.keys()]).toEqual(['', 'he', 'hero'])

    // Nor is a key lost that was pressed just before the results came.
    type('heron')
    await act(async () => asked.get('hero').end())
    expect(container.textContent).toBe('hero')
    pass(100)
    await act(async () => asked.get('heron').end())
    expect([container.textContent, asked.size]).toEqual(['heron', 4])
  })

  test('unmounting cancels', () => {
    const { rerender, unmount } = mount((text) => useDebounce(text, 100, { maxWait: 200 }), 'a')
    rerender('b')
    unmount()
    expect(vi.getTimerCount()).toBe(0)
  })

  test.skipIf(!React.Activity)('a wait cut short by Activity starts again when shown', () => {
    const Text = ({ text }) => useDebounce(text, 100)
    const page = (mode, text) => (
      <React.Activity mode={mode}>
        <Text text={text} />
      </React.Activity>
    )
    const { container, rerender } = render(page('visible', 'a'), { wrapper })
    rerender(page('visible', 'b'))
    rerender(page('hidden', 'b'))
    expect(vi.getTimerCount()).toBe(0)
    rerender(page('visible', 'b'))
    expect(container.textContent).toBe('a')
    pass(100)
    expect(container.textContent).toBe('b')
  })
})

test.each([
  [-1, undefined, 'ms must be a number, 0 or more (got -1)'],
  [NaN, undefined, 'ms must be a number, 0 or more (got NaN)'],
  [undefined, undefined, 'ms must be a number, 0 or more (got undefined)'],
  [1, -1, 'maxWait must be a number, 0 or more (got -1)'],
  [1, null, 'maxWait must be a number, 0 or more (got null)'],
  [1, NaN, 'maxWait must be a number, 0 or more (got NaN)'],
])('ms %s with maxWait %s is refused by name', (ms, maxWait, message) => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(() => renderHook(() => useDebounce('a', ms, { maxWait }))).toThrow(message)
})
