import { useSyncExternalStore } from 'react'

const subscribe = () => () => {}

/** A paragraph that says when React has taken it over. */
export function Live({ id, children }) {
  const isHydrated = useSyncExternalStore(
    subscribe,
    () => true,
    () => false,
  )
  return (
    <p id={id} data-hydrated={isHydrated}>
      {children}
    </p>
  )
}
