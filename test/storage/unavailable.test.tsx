import { useEffect } from 'react'
import { useLocalStorage, useSessionStorage } from 'react-freshet'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { fromAnotherTab, mountStorage, newKey } from './helpers'

let key
beforeEach(() => {
  key = newKey()
  localStorage.clear()
})

afterEach(() => void vi.unstubAllGlobals())

// More than jsdom's quota of five million characters.
const HUGE = 'x'.repeat(5_000_001)
const mountText = () => mountStorage(() => useLocalStorage(key, 'initial'))

describe('full storage', () => {
  test('keeps the value in memory for every hook, later ones included', () => {
    localStorage.setItem(key, '"small"')
    const [first, second] = [mountText(), mountText()]
    first.set(HUGE)
    expect(second.state().value === HUGE).toBe(true)
    expect(second.state().persisted).toBe(false)
    expect(second.result[2].error.cause.name).toBe('QuotaExceededError')
    expect(localStorage.getItem(key)).toBe('"small"')
    first.unmountNow()
    second.unmountNow()
    expect(mountText().state().value === HUGE).toBe(true)
    expect(mountStorage(() => useSessionStorage(key, 'own')).state().value).toBe('own')
  })

  test('an effect that saves the same value on each render comes to rest', () => {
    const hook = mountStorage(() => {
      const result = useLocalStorage(key, {})
      useEffect(() => result[1]({ text: HUGE }))
      return result
    })
    expect([hook.renders.length, hook.state().persisted]).toEqual([2, false])
  })

  test('a write that fits is saved again, even one equal to what was stored', () => {
    localStorage.setItem(key, '"xx"')
    const hook = mountText()
    hook.set(HUGE)
    hook.set((text) => text.slice(4_999_999))
    expect(hook.state()).toEqual({ value: 'xx', persisted: true })
  })

  test("another tab's write wins, even if no hook was mounted to hear of it", () => {
    const hook = mountText()
    hook.set(HUGE)
    hook.unmountNow()
    fromAnotherTab(key, '"theirs"')
    expect(mountText().state().value === 'theirs').toBe(true)
  })

  test("another tab's clear() drops the value; other keys and areas do not", () => {
    const hook = mountText()
    hook.set(HUGE)
    fromAnotherTab('other', '1')
    fromAnotherTab(null, null, sessionStorage)
    expect(hook.state().persisted).toBe(false)
    fromAnotherTab(null)
    expect(hook.state().value === 'initial').toBe(true)
  })
})

const deny = () => {
  throw new DOMException('Access is denied.', 'SecurityError')
}

test.each([
  ['a getter that throws', () => vi.spyOn(window, 'localStorage', 'get').mockImplementation(deny)],
  ['null storage', () => vi.stubGlobal('localStorage', null)],
  [
    'methods that throw',
    () => vi.stubGlobal('localStorage', { getItem: deny, setItem: deny, removeItem: deny }),
  ],
  [
    'no storage and no window events, as on React Native',
    () => {
      for (const name of ['localStorage', 'addEventListener', 'removeEventListener']) {
        vi.stubGlobal(name, undefined)
      }
    },
  ],
])('works from memory with %s', (_, block) => {
  block()
  const [first, second] = [1, 2].map(() => mountStorage(() => useLocalStorage(key, 1)))
  expect(first.state()).toEqual({ value: 1, persisted: false })
  first.set((count) => count + 1)
  first.set((count) => count + 1)
  expect(second.state()).toEqual({
    value: 3,
    persisted: false,
    error: expect.stringContaining(key),
  })
  second.remove()
  expect(first.state().value).toBe(1)
  first.unmountNow()
})
