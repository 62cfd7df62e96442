// While offline, TanStack Query holds a call back where ours would try it. The adapters' hooks do
// that by their own `networkMode`. This does it for the keys and `fn` writes of our hooks.

import { addPlugin, checkSession } from '../cache'
import { cacheOf, type Client } from '../client'
import { addWritePlugin, writesOf, type WritePlugin } from '../writes'
import { loaderOf } from './finish-loads'
import { mustWait, whenOnline } from './managers'
import type { NetworkMode } from './query-options'

/** The functions of the adapters' queries and writes, which wait, or do not, by themselves. */
export const selfWaiting: WeakSet<object> = /* @__PURE__ */ new WeakSet()

/** What says how a write is delivered. One that has any was written for our rules. */
const DELIVERY = ['queue', 'debounce', 'retry', 'timeout']

/** Has a client's reads and writes wait for the network, each by its default `networkMode`. */
export function waitOnline(client: Client, reads?: NetworkMode, writes?: NetworkMode): void {
  const cache = cacheOf(client)
  addPlugin(cache, {
    aroundAttempt(next, entry) {
      if (!entry.key || !mustWait(reads)) return next()
      const { fn, page = fn } = (loaderOf(entry)?.query ?? {}) as { fn?: object; page?: object }
      return page && selfWaiting.has(page) ? next() : whenOnline().then(next)
    },
  })

  const { plugins } = writesOf(cache)
  const plugin: WritePlugin = {
    transport(definition, { session, variables, signal = new AbortController().signal }) {
      const { fn } = definition
      if (!fn || !mustWait(writes) || selfWaiting.has(fn)) return undefined
      const hasOutbox = [...plugins].some((other) => other !== plugin && other.transport)
      if (hasOutbox || DELIVERY.some((name) => definition[name as never])) return undefined
      return whenOnline(signal).then(() => {
        checkSession(session)
        return fn(variables, { signal })
      })
    },
  }
  addWritePlugin(cache, plugin)
}
