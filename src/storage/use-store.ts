import * as React from 'react'

type Subscribe = (notify: () => void) => () => void

/**
 * `useSyncExternalStore`, on React 17 too. React's own shim would outweigh the storage hooks
 * themselves, and its web build never subscribes on React Native.
 */
export function useStore<T>(subscribe: Subscribe, read: () => T, readOnServer: () => T): T {
  const useSubscription = React.useSyncExternalStore ?? useStoreInReact17
  return useSubscription(subscribe, read, readOnServer)
}

/** React 17 never interrupts a render, so reading the store directly cannot tear. */
function useStoreInReact17<T>(subscribe: Subscribe, read: () => T): T {
  const [, show] = React.useState(read)
  React.useEffect(() => {
    const check = (): void => show(read())
    check()
    return subscribe(check)
  }, [subscribe, read])
  return read()
}
