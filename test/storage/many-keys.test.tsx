import { act, render } from '@testing-library/react'
import { useLocalStorage } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { fromAnotherTab, newKey } from './helpers'

function Setting({ name }) {
  return <i>{useLocalStorage(name, 0)[0]}</i>
}

function mountKeys(count) {
  const keys = Array.from({ length: count }, newKey)
  return { keys, ...render(keys.map((key) => <Setting key={key} name={key} />)) }
}

test('any number of keys share one listener, which leaves with the last', () => {
  const [add, remove] = ['addEventListener', 'removeEventListener'].map((name) =>
    vi.spyOn(window, name),
  )
  const listenersOf = ({ mock }) =>
    new Set(mock.calls.filter(([type]) => type === 'storage').map(([, listener]) => listener))
  const [many, last] = [mountKeys(100), mountKeys(1)]
  expect(listenersOf(add).size).toBe(1)

  many.unmount()
  fromAnotherTab(last.keys[0], '7')
  expect([last.container.textContent, listenersOf(remove).size]).toEqual(['7', 0])
  last.unmount()
  expect(listenersOf(remove)).toEqual(listenersOf(add))
})

test("another tab's write costs the same however many other keys are mounted", () => {
  const looksAmong = (count) => {
    const { keys, container, unmount } = mountKeys(count)
    localStorage.setItem(keys[0], '1')
    const event = new StorageEvent('storage', { storageArea: localStorage })
    const look = vi.fn(() => keys[0])
    act(() => void window.dispatchEvent(Object.defineProperty(event, 'key', { get: look })))
    expect(container.firstChild.textContent).toBe('1')
    unmount()
    return look.mock.calls.length
  }
  expect(looksAmong(100)).toBe(looksAmong(1))
})
