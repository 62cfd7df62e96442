// @vitest-environment happy-dom
import { StrictMode } from 'react'
import { useLocalStorage } from 'react-freshet'
import { expect, test } from 'vitest'
import { fromAnotherTab, mountStorage } from './helpers'

test('hooks save, agree and follow other tabs in happy-dom', () => {
  expect(navigator.userAgent).toContain('HappyDOM')
  const [first, second] = [1, 2].map(() =>
    mountStorage(() => useLocalStorage('count', 0), { wrapper: StrictMode }),
  )
  first.set((count) => count + 1)
  expect([second.state().value, localStorage.getItem('count')]).toEqual([1, '1'])
  fromAnotherTab('count', '5')
  expect(first.state().value).toBe(5)
  fromAnotherTab(null)
  expect(first.state().value).toBe(0)
})
