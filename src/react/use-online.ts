import { cacheOf } from '../client'
import { useClient } from './provider'
import { React, useSyncExternalStore } from './react'

/**
 * Whether the device is online, by the client's `onlineSource`. On a server it is `true`.
 *
 * @example
 * if (!useOnline()) return <p role="status">You are offline</p>
 */
export function useOnline(): boolean {
  const { onlineSource } = cacheOf(useClient()).config
  const subscribe = React.useCallback(
    (listener: () => void) => onlineSource.subscribe(listener),
    [onlineSource],
  )
  return useSyncExternalStore(
    subscribe,
    () => onlineSource.get(),
    () => true,
  )
}
