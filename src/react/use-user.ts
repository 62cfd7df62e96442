import { getUser, subscribeToUser, userOnServer, type CurrentUser } from '../users'
import { useClient } from './provider'
import { React, useSyncExternalStore } from './react'

/**
 * Who is signed in, as the provider's client knows it.
 *
 * @example
 * const { id, status } = useUser()
 * if (status === 'pending') return <Spinner />
 * return id === null ? <SignIn /> : <Home key={id} />
 */
export function useUser(): CurrentUser {
  const client = useClient()
  const subscribe = React.useCallback(
    (listener: () => void) => subscribeToUser(client, listener),
    [client],
  )
  return useSyncExternalStore(
    subscribe,
    () => getUser(client),
    () => userOnServer(client),
  )
}
