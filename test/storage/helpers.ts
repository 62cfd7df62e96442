import { act } from '@testing-library/react'
import { mount } from '../support/mount'

let keys = 0

/** A key that no other test has used: a value that could not be saved outlives its hooks. */
export const newKey = () => `key-${++keys}`

/** Mounts a storage hook, with no provider. `renders` lists the value of each render. */
export function mountStorage(useHook, how?) {
  const hook = mount(null, useHook, { read: ([value]) => value, ...how })
  return Object.assign(hook, {
    set: (next) => act(() => hook.result[1](next)),
    remove: () => act(() => hook.result[2].remove()),
    state() {
      const [value, , { error, persisted }] = hook.result
      return { value, error: error?.message, persisted }
    },
  })
}

/** What this tab sees when another writes `text`, removes `key`, or clears (a `null` key). */
export function fromAnotherTab(key, text = null, storageArea = localStorage) {
  if (key === null) storageArea.clear()
  else if (text === null) storageArea.removeItem(key)
  else storageArea.setItem(key, text)
  act(() => void window.dispatchEvent(new StorageEvent('storage', { key, storageArea })))
}
