import { createElement, Suspense, useEffect } from 'react'
import { createClient, FetchProvider } from 'react-freshet'

let count = 0

/** Calls a hook, and tells of the value of each render that is committed. */
function Probe({ useValue, onCommit }) {
  const value = useValue()
  useEffect(() => void onCommit(value))
  return null
}

/** What a check is given: a part of the API to itself, clients for it, and a way to mount hooks. */
export function createContext(platform) {
  const id = `check-${++count}`
  const baseUrl = `${platform.origin}/${id}`
  const newClient = (options) => createClient({ baseUrl, retryDelay: 1, ...options })
  const client = newClient()
  const mounted = new Set()

  /** Mounts a hook. `value` is what it last returned, or 'suspended' while a fallback shows. */
  function mount(useValue, ownClient = client) {
    const hook = { value: undefined, unmount: () => mounted.delete(hook) && unmount() }
    const onCommit = (value) => (hook.value = value)
    const fallback = createElement(Probe, { useValue: () => 'suspended', onCommit })
    const probe = createElement(Probe, { useValue, onCommit })
    const unmount = platform.render(
      createElement(
        FetchProvider,
        { client: ownClient },
        createElement(Suspense, { fallback }, probe),
      ),
    )
    mounted.add(hook)
    return hook
  }

  return {
    id,
    origin: platform.origin,
    has: platform.has,
    client,
    newClient,
    mount,
    /** The requests that the API has had, such as `GET /todos`. */
    log: async () => (await fetch(`${baseUrl}/log`)).json(),
    /** Lets the API answer writes, which it holds until then. */
    answerWrites: () => fetch(`${baseUrl}/gate`, { method: 'POST' }),
    dispose: () => mounted.forEach((hook) => hook.unmount()),
  }
}
