import * as React from 'react'
import type { StorageOptions } from './codec'
import { createStore, EMPTY, type Area, type StorageSetter } from './store'
import { useStore } from './use-store'

/** What the storage hooks return. */
export type StorageResult<T> = [
  value: T,
  setValue: StorageSetter<T>,
  details: {
    /** Removes the key, so that the value is `initial` again. */
    remove: () => void
    /** Why the stored text could not be read, or the last value could not be saved. */
    error: Error | undefined
    /** False while the value is only in memory, as when storage is full or blocked. */
    persisted: boolean
  },
]

/**
 * State kept in `localStorage`: it survives a reload, and every hook on the key, in every tab,
 * shows the same value.
 *
 * @example
 * const [theme, setTheme, { remove }] = useLocalStorage('theme', 'light')
 */
export function useLocalStorage<T>(
  key: string,
  initial: T | (() => T),
  options?: StorageOptions<T>,
): StorageResult<T> {
  return useStorage('localStorage', key, initial, options)
}

/**
 * State kept in `sessionStorage`: it survives a reload, and each tab has its own.
 *
 * @example
 * const [step, setStep] = useSessionStorage('checkout-step', 1)
 */
export function useSessionStorage<T>(
  key: string,
  initial: T | (() => T),
  options?: StorageOptions<T>,
): StorageResult<T> {
  return useStorage('sessionStorage', key, initial, options)
}

function useStorage<T>(
  area: Area,
  key: string,
  initial: T | (() => T),
  options: StorageOptions<T> = {},
): StorageResult<T> {
  checkArguments(key, options)
  const store = React.useMemo(
    () =>
      createStore(
        area,
        key,
        typeof initial === 'function' ? (initial as () => T)() : initial,
        options,
      ),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the rest is usually written inline
    [key],
  )
  const snapshot = useStore(store.subscribe, store.read, () => EMPTY)
  React.useEffect(() => store.share(), [store, snapshot])
  const { value = store.initial, error, persisted } = snapshot
  return [value, store.set, { remove: store.remove, error, persisted }]
}

function checkArguments<T>(key: string, { schema, migrate, serializer }: StorageOptions<T>): void {
  if (typeof key !== 'string') throw new TypeError(`key must be a string, not ${String(key)}`)
  if (schema && !schema['~standard']) throw new TypeError('schema must be a Standard Schema')
  if (migrate && typeof migrate !== 'function') throw new TypeError('migrate must be a function')
  if (serializer && [serializer.parse, serializer.stringify].some((part) => !part)) {
    throw new TypeError('serializer must have parse and stringify')
  }
}
