import * as React from 'react'
import { hasEnv } from '../shared/dev'
import type { StorageOptions } from './codec'
import {
  createStore,
  UNREAD,
  type Area,
  type Snapshot,
  type StorageSetter,
  type Store,
} from './store'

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
    /** False on a server and while hydrating, when the value is `initial` whatever is stored. */
    ready: boolean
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
  if (typeof key !== 'string') throw new TypeError(`key must be a string, not ${key}`)
  // In production, these mistakes show as the hook's `error`.
  if (hasEnv && process.env.NODE_ENV !== 'production') checkOptions(options)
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
  // React's own shim would outweigh these hooks, and its web build never subscribes on React Native.
  const useStore = React.useSyncExternalStore ?? useStoreInReact17
  const snapshot = useStore(store.subscribe, store.read, () => UNREAD)
  React.useEffect(() => store.share(), [store, snapshot])
  const { value = store.initial, error, persisted, ready = true } = snapshot
  return [value, store.set, { remove: store.remove, error, persisted, ready }]
}

/** React 17 never interrupts a render, so reading the store directly cannot tear. */
function useStoreInReact17<T>(
  subscribe: Store<T>['subscribe'],
  read: Store<T>['read'],
): Snapshot<T> {
  const [shown, show] = React.useState<Snapshot<T>>()
  React.useEffect(() => subscribe(() => show(read())), [subscribe, read])
  // It does not say whether a first render is hydrating.
  return shown ? read() : { ...read(), ready: false }
}

function checkOptions<T>({ schema, migrate, serializer }: StorageOptions<T>): void {
  if (schema && !schema['~standard']) throw new TypeError('schema must be a Standard Schema')
  if (migrate && typeof migrate !== 'function') throw new TypeError('migrate must be a function')
  if (serializer && [serializer.parse, serializer.stringify].some((part) => !part)) {
    throw new TypeError('serializer must have parse and stringify')
  }
}
