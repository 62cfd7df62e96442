import { act, renderHook } from '@testing-library/react'

let keys = 0

/** A key that no other test has used: a value that could not be saved outlives its hooks. */
export const newKey = () => `key-${++keys}`

/** Renders a storage hook. `values` lists the value of each render. */
export function mount(useHook, options) {
  const values = []
  const view = renderHook((props) => {
    const result = useHook(props)
    values.push(result[0])
    return result
  }, options)
  return {
    ...view,
    values,
    set: (next) => act(() => view.result.current[1](next)),
    remove: () => act(() => view.result.current[2].remove()),
    state() {
      const [value, , { error, persisted }] = view.result.current
      return { value, error: error?.message, persisted }
    },
  }
}

/** What this tab sees when another writes `text`, removes `key`, or clears (a `null` key). */
export function fromAnotherTab(key, text = null, storageArea = localStorage) {
  if (key === null) storageArea.clear()
  else if (text === null) storageArea.removeItem(key)
  else storageArea.setItem(key, text)
  act(() => void window.dispatchEvent(new StorageEvent('storage', { key, storageArea })))
}
