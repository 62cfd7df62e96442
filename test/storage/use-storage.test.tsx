import { act, render, renderHook } from '@testing-library/react'
import * as React from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { useLocalStorage, useSessionStorage } from 'react-freshet'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { fromAnotherTab, mountStorage, newKey } from './helpers'

let key
beforeEach(() => {
  key = newKey()
})

describe.each([
  ['localStorage', useLocalStorage, 'sessionStorage'],
  ['sessionStorage', useSessionStorage, 'localStorage'],
])('%s', (area, useStorage, otherArea) => {
  test('stores plain JSON under the key as given, in its own area only', () => {
    const hook = mountStorage(() => useStorage(key, {}))
    hook.set({ dark: true })
    expect(window[area].getItem(key)).toBe('{"dark":true}')
    expect(window[otherArea].getItem(key)).toBeNull()
    expect(hook.state()).toEqual({ value: { dark: true }, persisted: true })
  })

  test('shows what is stored from the first render', () => {
    window[area].setItem(key, '7')
    expect(mountStorage(() => useStorage(key, 0)).renders).toEqual([7])
  })
})

describe('reading and writing', () => {
  test('reading never writes', () => {
    const writes = ['setItem', 'removeItem'].map((name) => vi.spyOn(Storage.prototype, name))
    const hook = mountStorage(() => useLocalStorage(key, 'light'), { wrapper: React.StrictMode })
    hook.updateNow()
    expect(hook.state()).toEqual({ value: 'light', persisted: true })
    hook.unmountNow()
    for (const write of writes) expect(write).not.toHaveBeenCalled()
  })

  test.each([null, 0, false, '', 'undefined', '12', ' a '])('%j round-trips', (value) => {
    mountStorage(() => useLocalStorage(key, 'initial')).set(value)
    expect(mountStorage(() => useLocalStorage(key, 'initial')).state()).toEqual({
      value,
      persisted: true,
    })
  })

  test.each([
    ['setting undefined', (hook) => hook.set(undefined)],
    ['an updater that returns undefined', (hook) => hook.set(() => undefined)],
    ['remove', (hook) => hook.remove()],
  ])('%s removes the key and brings back initial', (_, remove) => {
    localStorage.setItem(key, '5')
    const hook = mountStorage(() => useLocalStorage(key, 1))
    remove(hook)
    expect(localStorage.getItem(key)).toBeNull()
    expect(hook.state().value).toBe(1)
  })

  test('updaters see the latest value, run once each, and need no render between them', () => {
    const [first, second] = [1, 2].map(() =>
      mountStorage(() => useLocalStorage(key, 10), { wrapper: React.StrictMode }),
    )
    const addOne = vi.fn((count) => count + 1)
    act(() => [first, first, second].forEach((hook) => hook.result[1](addOne)))
    expect([first.state().value, second.state().value]).toEqual([13, 13])
    expect(addOne).toHaveBeenCalledTimes(3)
  })

  test('an updater sees a write whose event has yet to arrive, and a stored null', () => {
    const hook = mountStorage(() => useLocalStorage(key, 0))
    localStorage.setItem(key, 'null')
    hook.set((latest) => [latest])
    expect(hook.state().value).toEqual([null])
  })

  test('an updater that throws changes nothing', () => {
    localStorage.setItem(key, '1')
    const hook = mountStorage(() => useLocalStorage(key, 0))
    expect(() => hook.result[1](() => JSON.parse('{'))).toThrow(SyntaxError)
    expect(localStorage.getItem(key)).toBe('1')
  })

  test('the setter still saves after unmounting', () => {
    const hook = mountStorage(() => useLocalStorage(key, 0))
    hook.unmountNow()
    hook.set(2)
    expect(localStorage.getItem(key)).toBe('2')
  })
})

describe('identity', () => {
  test.each([null, '{"a":[1]}'])('all is stable with inline arguments, given %s', (text) => {
    if (text) localStorage.setItem(key, text)
    const hook = mountStorage(() =>
      useLocalStorage(key, { a: [] }, { migrate: (old) => ({ ...old }) }),
    )
    const [value, setValue, { remove }] = hook.result
    hook.updateNow()
    expect(hook.result[0]).toBe(value)
    expect(hook.result[1]).toBe(setValue)
    hook.set({ a: [2] })
    expect(hook.result[1]).toBe(setValue)
    expect(hook.result[2].remove).toBe(remove)
  })

  test('a function as initial is called once', () => {
    const initial = vi.fn(() => 3)
    const hook = mountStorage(() => useLocalStorage(key, initial))
    hook.updateNow()
    expect(hook.state().value).toBe(3)
    expect(initial).toHaveBeenCalledTimes(1)
  })

  test('writing an equal value, or another key, renders nothing', () => {
    localStorage.setItem(key, '[1]')
    const hook = mountStorage(() => useLocalStorage(key, []))
    hook.set([1])
    mountStorage(() => useLocalStorage(`${key}-other`, 0)).set(1)
    fromAnotherTab(`${key}-other`, '2')
    expect(hook.renders).toHaveLength(1)
  })
})

describe('rows', () => {
  const row = (id) => ({ id, at: new Date(id), tags: new Set(['a']), notes: [] })
  const keptBy = (change) => {
    const hook = mountStorage(() => useLocalStorage(key, []))
    hook.set([1, 2, 3].map(row))
    const before = hook.state().value
    change(hook)
    return hook.state().value.map((row) => before.includes(row))
  }

  test('editing one renews only that one', () => {
    const edit = (rows) => rows.with(1, { ...rows[1], tags: new Set(['b']) })
    expect(keptBy((hook) => hook.set(edit))).toEqual([true, false, true])
  })

  test('those that move keep their identity', () => {
    expect(keptBy((hook) => hook.set([3, 4, 1].map(row)))).toEqual([true, false, true])
  })

  test('so do rows with an _id', () => {
    const hook = mountStorage(() => useLocalStorage(key, []))
    hook.set([{ _id: 'a' }, { _id: 'b' }])
    const [, second] = hook.state().value
    hook.set([{ _id: 'b' }])
    expect(hook.state().value[0]).toBe(second)
  })

  test("another tab's edit renews only what it changed", () => {
    const edit = () => fromAnotherTab(key, localStorage.getItem(key).replace('[]', '["new"]'))
    expect(keptBy(edit)).toEqual([false, true, true])
  })

  test('a new order of fields is a change', () => {
    const hook = mountStorage(() => useLocalStorage(key, {}))
    hook.set({ a: 1, b: 1 })
    hook.set({ b: 1, a: 1 })
    expect(Object.keys(hook.state().value)).toEqual(['b', 'a'])
  })
})

describe('many hooks on one key', () => {
  test('share one parse, and one value', () => {
    const values = new Set()
    const Row = () => void values.add(useLocalStorage(key, [], {})[0])
    render(Array.from({ length: 1000 }, (_, index) => <Row key={index} />))
    const hook = mountStorage(() => useLocalStorage(key, []))
    const parse = vi.spyOn(JSON, 'parse')
    values.clear()
    hook.set(['mine'])
    fromAnotherTab(key, '["theirs"]')
    expect([parse.mock.calls.length, values.size]).toEqual([2, 2])
  })

  test('keep their own options and their own initial', () => {
    localStorage.setItem(key, '1.10')
    const hooks = [[0], [''], [0, { migrate: (old) => -old }], [0]].map((rest) =>
      mountStorage(() => useLocalStorage(key, ...rest)),
    )
    expect(hooks.map((hook) => hook.state().value)).toEqual([1.1, '1.10', -1.1, 1.1])
  })
})

describe('sync: false', () => {
  const mountOwn = () => mountStorage(() => useLocalStorage(key, 0, { sync: false }))

  test('ignores other tabs, in later renders and updaters too', () => {
    localStorage.setItem(key, '1')
    const [own, synced] = [mountOwn(), mountStorage(() => useLocalStorage(key, 0))]
    fromAnotherTab(key, '50')
    own.updateNow()
    expect([own.state().value, synced.state().value]).toEqual([1, 50])
    own.set((count) => count + 1)
    expect([own.state().value, localStorage.getItem(key)]).toEqual([2, '2'])
  })

  test("follows this tab's hooks", () => {
    const own = mountOwn()
    mountStorage(() => useLocalStorage(key, 0)).set(3)
    expect(own.state().value).toBe(3)
  })
})

test.each([null, '1', '{'])(
  'ready is true from the first render in a browser, given %s',
  (text) => {
    if (text) localStorage.setItem(key, text)
    expect(mountStorage(() => [useLocalStorage(key, 0)[2].ready]).renders).toEqual([true])
  },
)

describe('a change of key', () => {
  test("never shows one key's value under another, and takes the new initial", () => {
    localStorage.setItem(`${key}a`, '"stored a"')
    const seen = []
    const { rerender } = renderHook(
      (name) => seen.push([name, useLocalStorage(key + name, `initial ${name}`)[0]]),
      { initialProps: 'a' },
    )
    rerender('b')
    expect(localStorage.getItem(`${key}b`)).toBeNull()
    fromAnotherTab(`${key}b`, '"stored b"')
    expect(seen).toEqual([
      ['a', 'stored a'],
      ['b', 'initial b'],
      ['b', 'stored b'],
    ])
  })

  test('a setter from before the change still writes to its own key', () => {
    const hook = mountStorage((name) => useLocalStorage(key + name, 0), { args: ['a'] })
    const [, setA] = hook.result
    hook.updateNow('b')
    act(() => setA(1))
    expect(localStorage.getItem(`${key}a`)).toBe('1')
    expect(hook.state().value).toBe(0)
  })
})

describe('agreement', () => {
  test('hooks in separate roots agree, also after one of them has left', () => {
    const [first, second, third] = [1, 2, 3].map(() => mountStorage(() => useLocalStorage(key, 0)))
    third.unmountNow()
    third.set(1)
    expect([first.state().value, second.state().value]).toEqual([1, 1])
  })

  test("follows another tab's write, removal and clear()", () => {
    const hook = mountStorage(() => useLocalStorage(key, 0))
    fromAnotherTab(key, '1')
    fromAnotherTab(key, null)
    fromAnotherTab(key, '2')
    fromAnotherTab(null)
    expect(hook.renders).toEqual([0, 1, 0, 2, 0])
  })

  test.each([
    ['one renders', (hook) => hook.updateNow()],
    ['another mounts', () => mountStorage(() => useLocalStorage(key, 0))],
    ['a bare event is sent', () => act(() => void window.dispatchEvent(new Event('storage')))],
  ])('after clear() in this tab, all hooks follow once %s', (_, nudge) => {
    localStorage.setItem(key, '1')
    const [first, second] = [1, 2].map(() => mountStorage(() => useLocalStorage(key, 0)))
    localStorage.clear()
    nudge(first)
    expect([first.state().value, second.state().value]).toEqual([0, 0])
  })

  test('a write reads storage in proportion to the hooks on its key', () => {
    const Reader = () => useLocalStorage(key, 0)[0]
    render(Array.from({ length: 200 }, (_, index) => <Reader key={index} />))
    const hook = mountStorage(() => useLocalStorage(key, 0))
    const getItem = vi.spyOn(Storage.prototype, 'getItem')
    hook.set(1)
    expect(getItem.mock.calls.length).toBeLessThan(200 * 10)
  })

  test('unmounting leaves no listener', () => {
    const hook = mountStorage(() => useLocalStorage(key, 0), { wrapper: React.StrictMode })
    hook.unmountNow()
    const getItem = vi.spyOn(Storage.prototype, 'getItem')
    fromAnotherTab(key, '1')
    expect(getItem).not.toHaveBeenCalled()
  })

  test.skipIf(!React.Activity)('a hidden Activity catches up when it is shown', () => {
    const Reader = React.memo(() => useLocalStorage(key, 'old')[0])
    const page = (mode) => (
      <React.Activity mode={mode}>
        <Reader />
      </React.Activity>
    )
    const { container, rerender } = render(page('visible'))
    rerender(page('hidden'))
    fromAnotherTab(key, '"new"')
    rerender(page('visible'))
    expect(container.textContent).toBe('new')
    fromAnotherTab(key, '"newer"')
    expect(container.textContent).toBe('newer')
  })
})

test('the server and the hydrating render show initial, and the stored value follows', () => {
  localStorage.setItem(key, '"dark"')
  const seen = []
  function Theme() {
    const [theme, , { ready }] = useLocalStorage(key, 'light')
    seen.push(`${theme} ${ready}`)
    return <p>{theme}</p>
  }
  const container = document.createElement('div')
  container.innerHTML = renderToString(<Theme />)
  const onRecoverableError = vi.fn()
  let root
  act(() => void (root = hydrateRoot(container, <Theme />, { onRecoverableError })))
  expect(seen).toEqual(['light false', 'light false', 'dark true'])
  expect(onRecoverableError).not.toHaveBeenCalled()
  act(() => root.unmount())
})

test.each([
  [undefined, {}, 'key must be a string, not undefined'],
  ['key', { schema: { parse() {} } }, 'schema must be a Standard Schema'],
  ['key', { migrate: {} }, 'migrate must be a function'],
  ['key', { serializer: { parse() {} } }, 'serializer must have parse and stringify'],
])('a malformed argument is named: %s, %o', (key, options, message) => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(() => mountStorage(() => useLocalStorage(key, 0, options))).toThrow(message)
})
