import { revive, type Cache } from '../../cache'
import type { ClientOptions } from '../../client'
import { NetworkError } from '../../http'

/** Cuts one client off from the network, until the result is called. */
export function goOffline(cache: Cache): () => void {
  const config: Cache['config'] & ClientOptions = cache.config
  const { onlineSource, fetch: realFetch } = config
  const { attempt } = cache
  const listeners = new Set<() => void>()
  let isOffline = true

  // Whoever took hold of one of these meanwhile keeps it, so each passes calls on afterwards.
  const restorers = [
    replace(config, 'onlineSource', {
      get: () => !isOffline && onlineSource.get(),
      subscribe(listener) {
        const stop = onlineSource.subscribe(listener)
        listeners.add(listener)
        return () => {
          listeners.delete(listener)
          stop()
        }
      },
    }),
    replace(config, 'fetch', (input, init) =>
      isOffline
        ? Promise.reject(new TypeError('Offline, as simulated by the devtools'))
        : (realFetch ?? fetch)(input, init),
    ),
    // An `fn` has its own way to the network, which cannot be cut, so it is not run.
    replace(cache, 'attempt', (entry, subscriber, load) =>
      isOffline && subscriber.query.fn
        ? Promise.reject(new NetworkError('Offline, as simulated by the devtools'))
        : attempt(entry, subscriber, load),
    ),
  ]

  return () => {
    isOffline = false
    for (const restore of restorers) restore()
    if (!onlineSource.get()) return
    // An app's own `onlineSource` will not fire now.
    revive(cache, 'reconnect', 'refetchOnReconnect')
    for (const listener of [...listeners]) listener()
    // An outbox that subscribed to the real source beforehand can be woken in no other way.
    window.dispatchEvent(new Event('online'))
  }
}

/** Sets a field, and returns what puts it back unless someone else has set it since. */
function replace<T, Name extends keyof T>(owner: T, name: Name, value: T[Name]): () => void {
  const original = owner[name]
  owner[name] = value
  return () => {
    if (owner[name] === value) owner[name] = original
  }
}
