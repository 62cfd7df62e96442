import { useEffect, useSyncExternalStore } from 'react'

/** The least that any library must do: a Map, read through `useSyncExternalStore`. */
export function create({ byUrl, source, urlOf }) {
  const values = new Map()
  const listeners = new Map()
  const subscribers = new Map()
  const requested = new Set()
  let version = 0

  const subscribeTo = (id) => {
    if (!subscribers.has(id)) {
      listeners.set(id, new Set())
      subscribers.set(id, (listener) => {
        listeners.get(id).add(listener)
        if (id !== 'all') request(id)
        return () => listeners.get(id).delete(listener)
      })
    }
    return subscribers.get(id)
  }
  const write = (id, value) => {
    values.set(id, value)
    version++
    listeners.get(id)?.forEach((listener) => listener())
    listeners.get('all')?.forEach((listener) => listener())
  }
  const reload = (id) => {
    const reply = byUrl ? fetch(urlOf(id)).then((response) => response.json()) : source(id)
    return reply.then((value) => write(id, value))
  }
  const request = (id) => {
    if (values.has(id) || requested.has(id)) return
    requested.add(id)
    reload(id)
  }

  return {
    Provider: ({ children }) => children,
    useItem: (id) => useSyncExternalStore(subscribeTo(id), () => values.get(id)),
    useItems(ids) {
      useSyncExternalStore(subscribeTo('all'), () => version)
      useEffect(() => ids.forEach(request), [ids])
      return ids.map((id) => values.get(id))
    },
    write,
    reload,
  }
}
