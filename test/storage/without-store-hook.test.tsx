import { render } from '@testing-library/react'
import { useEffect } from 'react'
import { useLocalStorage } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { fromAnotherTab, mountStorage } from './helpers'

// React 17 has no useSyncExternalStore.
vi.mock('react', async (original) => ({ ...(await original()), useSyncExternalStore: undefined }))

test('hooks agree and follow a change of key', () => {
  localStorage.setItem('b', '5')
  const [first, second] = [1, 2].map(() =>
    mountStorage((key) => useLocalStorage(key, 0), { args: ['a'] }),
  )
  first.set(1)
  second.updateNow('b')
  fromAnotherTab('b', '6')
  expect([...new Set(second.renders)]).toEqual([0, 1, 5, 6])
})

test('a write between rendering and subscribing is not missed', () => {
  // With no storage, no change of text can give the write away.
  vi.stubGlobal('localStorage', null)
  const Reader = () => useLocalStorage('early', 'old')[0]
  function Writer() {
    const [, set] = useLocalStorage('early', 'old')
    useEffect(() => set('new'), [set])
    return null
  }
  const { container } = render([<Writer key="writer" />, <Reader key="reader" />])
  expect(container.textContent).toBe('new')
})

test('ready is false for the first render, which may be hydrating', () => {
  expect(mountStorage(() => [useLocalStorage('any', 0)[2].ready]).renders).toEqual([false, true])
})
