import { act, render, renderHook } from '@testing-library/react'
import * as React from 'react'
import { useDebouncedCallback } from 'react-freshet'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

beforeEach(() => void vi.useFakeTimers({ now: 0 }))
afterEach(() => void vi.unstubAllGlobals())
const pass = (ms) => vi.advanceTimersByTime(ms)

function setVisibility(state) {
  vi.spyOn(document, 'visibilityState', 'get').mockReturnValue(state)
  document.dispatchEvent(new Event('visibilitychange'))
}

describe.each([
  ['outside StrictMode', React.Fragment],
  ['in StrictMode', React.StrictMode],
])('%s', (_, wrapper) => {
  /** `calls` lists each call that got through as `arguments@time`. */
  function mount(ms, options) {
    const calls = []
    const record = (...args) => calls.push(`${args}@${Date.now()}`)
    const view = renderHook(
      (props) => useDebouncedCallback(props.fn ?? record, props.ms ?? ms, { ...options, ...props }),
      {
        initialProps: {},
        wrapper,
      },
    )
    return { ...view, save: view.result.current, calls }
  }

  test('starts no timer on mount, and keeps one timer and one identity across renders', () => {
    const { save, calls, rerender, result } = mount(100)
    expect(vi.getTimerCount()).toBe(0)
    save('a')
    pass(50)
    save('b', 'c')
    pass(50)
    rerender({ ms: 500 })
    expect(result.current).toBe(save)
    expect(vi.getTimerCount()).toBe(1)
    pass(50)
    save('d')
    pass(500)
    expect(calls).toEqual(['b,c@150', 'd@650'])
  })

  test("a's text is saved to a, though the editor moves to b within the wait", () => {
    const { save, rerender } = mount(100)
    const [saveToA, saveToB] = [vi.fn(), vi.fn()]
    rerender({ fn: saveToA })
    save('text')
    rerender({ fn: saveToB })
    pass(100)
    expect([saveToA.mock.calls, saveToB.mock.calls]).toEqual([[['text']], []])
  })

  test('a call with no arguments sees the state that its handler set, and no later one', () => {
    const saved = []
    const { result, rerender } = renderHook(
      (task) => {
        const [text, setText] = React.useState('')
        return { setText, save: useDebouncedCallback(() => saved.push([task, text]), 100) }
      },
      { initialProps: 'a', wrapper },
    )
    act(() => {
      result.current.setText('typed')
      result.current.save()
    })
    rerender('b')
    pass(100)
    expect(saved).toEqual([['a', 'typed']])
  })

  test.each([
    [{}, ['5@300']],
    [{ leading: true }, ['0@0', '5@300']],
    [{ leading: true, trailing: false }, ['0@0']],
    [{ maxWait: 90 }, ['2@90', '5@210']],
    [{ maxWait: 100 }, ['2@100', '5@220']],
    [{ leading: true, maxWait: 100 }, ['0@0', '2@100', '5@220']],
    [{ leading: true, trailing: false, maxWait: 100 }, ['0@0', '3@120']],
  ])('six calls 40 ms apart, with %j, give %j', (options, expected) => {
    const { save, calls } = mount(100, options)
    for (const n of [0, 1, 2, 3, 4, 5]) {
      save(n)
      pass(40)
    }
    pass(1000)
    expect(calls).toEqual(expected)
    expect(vi.getTimerCount()).toBe(0)
  })

  test('a lone leading call is made once, and is never pending', () => {
    const { save, calls } = mount(100, { leading: true })
    save('a')
    expect(save.isPending()).toBe(false)
    pass(1000)
    expect(calls).toEqual(['a@0'])
  })

  test('cancel drops the waiting call, and flush makes it once', () => {
    const { save, calls } = mount(100, { maxWait: 200 })
    save('a')
    expect(save.isPending()).toBe(true)
    save.cancel()
    expect([save.isPending(), vi.getTimerCount()]).toEqual([false, 0])
    save.flush()
    save('b')
    save.flush()
    save.flush()
    expect([save.isPending(), vi.getTimerCount(), calls]).toEqual([false, 0, ['b@0']])
  })

  test.each([{}, { maxWait: 50 }])('a callback may call again and throw, with %j', (options) => {
    const { save, rerender } = mount(100, options)
    const fn = vi.fn().mockImplementationOnce(() => {
      save('again')
      throw new Error('no good')
    })
    rerender({ fn })
    save('a')
    expect(() => pass(100)).toThrow('no good')
    pass(100)
    expect(fn.mock.calls).toEqual([['a'], ['again']])
  })

  test('waits out more than 2^31 ms, whatever the system clock does', () => {
    const { save } = mount(2 ** 32)
    save('a')
    vi.setSystemTime(2 ** 40)
    pass(2 ** 32 - 1)
    expect(save.isPending()).toBe(true)
    pass(1)
    expect(save.isPending()).toBe(false)
  })

  test('with Infinity, a call waits for flush and needs no timer', () => {
    const { save, calls } = mount(Infinity)
    save('a')
    expect([vi.getTimerCount(), calls]).toEqual([0, []])
    save.flush()
    expect(calls).toEqual(['a@0'])
  })

  test('without flushOnExit, unmounting cancels, and later calls are dropped', () => {
    const { save, calls, unmount } = mount(100, { flushOnExit: false })
    save('a')
    unmount()
    save('b')
    expect([vi.getTimerCount(), calls]).toEqual([0, []])
  })

  test('unmounting flushes, and later calls are made at once', () => {
    const { save, calls, unmount } = mount(100)
    save('a')
    unmount()
    save('b')
    expect([vi.getTimerCount(), calls]).toEqual([0, ['a@0', 'b@0']])
  })

  test.each([
    ['hiding the page', () => setVisibility('hidden')],
    ['leaving the page', () => window.dispatchEvent(new Event('pagehide'))],
  ])('%s flushes, only while flushOnExit is on', (_, exit) => {
    const { save, calls, rerender } = mount(100)
    save('a')
    setVisibility('visible')
    expect(calls).toEqual([])
    exit()
    rerender({ flushOnExit: false })
    save('b')
    exit()
    expect(calls).toEqual(['a@0'])
  })

  test.each([false, true])(
    "a child's call on mount waits its turn (flushOnExit: %s)",
    async (flushOnExit) => {
      const fn = vi.fn()
      function Child({ save }) {
        const called = React.useRef(false)
        React.useEffect(() => {
          if (!called.current) save()
          called.current = true
        }, [save])
        return null
      }
      const Parent = () => <Child save={useDebouncedCallback(fn, 100, { flushOnExit })} />
      render(<Parent />, { wrapper })
      await vi.advanceTimersByTimeAsync(99)
      expect(fn).not.toHaveBeenCalled()
      pass(1)
      expect(fn).toHaveBeenCalledTimes(1)
    },
  )

  test("a child's layout effect reaches the callback of the same render", () => {
    const seen = []
    function Child({ save, n }) {
      React.useLayoutEffect(() => void (n && save()), [save, n])
      return null
    }
    const Parent = ({ n }) => (
      <Child n={n} save={useDebouncedCallback(() => seen.push(n), 100, { leading: true })} />
    )
    render(<Parent n={0} />, { wrapper }).rerender(<Parent n={1} />)
    expect(seen).toEqual([1])
  })

  test.skipIf(!React.Activity).each([
    [false, ['b']],
    [true, ['a', 'b']],
  ])(
    'hiding an Activity is an exit, and showing it recovers (flushOnExit: %s)',
    async (flushOnExit, expected) => {
      const calls = []
      const handle = React.createRef()
      function Editor() {
        const save = useDebouncedCallback((text) => calls.push(text), 100, { flushOnExit })
        React.useImperativeHandle(handle, () => save)
        return null
      }
      const page = (mode) => (
        <React.Activity mode={mode}>
          <Editor />
        </React.Activity>
      )
      const { rerender } = render(page('visible'), { wrapper })
      handle.current('a')
      await act(async () => rerender(page('hidden')))
      expect(vi.getTimerCount()).toBe(0)
      rerender(page('visible'))
      handle.current('b')
      await vi.advanceTimersByTimeAsync(100)
      expect(calls).toEqual(expected)
    },
  )

  test('flushOnExit works with no page events, as on React Native', () => {
    const { save, calls, rerender, unmount } = mount(100, { flushOnExit: false })
    vi.spyOn(document, 'addEventListener', 'get').mockReturnValue(undefined)
    vi.stubGlobal('addEventListener', undefined)
    vi.stubGlobal('removeEventListener', undefined)
    rerender({ flushOnExit: true })
    save('a')
    unmount()
    expect(calls).toEqual(['a@0'])
  })
})

test.each([
  [[() => {}, -1], 'ms must be a number, 0 or more (got -1)'],
  [[() => {}, NaN], 'ms must be a number, 0 or more (got NaN)'],
  [[() => {}, 1, { maxWait: NaN }], 'maxWait must be a number, 0 or more (got NaN)'],
  [[() => {}, 1, { trailing: false }], 'leading and trailing cannot both be off'],
  [[undefined, 1], 'fn must be a function, not undefined'],
])('%o is refused: %s', (args, message) => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(() => renderHook(() => useDebouncedCallback(...args))).toThrow(message)
})
