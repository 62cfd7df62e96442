// Loads that a server began and passed on unfinished. Whoever wants such an entry starts a load as
// usual, and that load waits for the server's result instead of sending a request.

import type { CacheEvent } from '../cache/events'
import { labelOf } from '../cache/graph'
import { Load } from '../cache/load'
import type { Cache, Entry } from '../cache/model'
import { addPlugin } from '../cache/plugins'
import type { Session } from '../cache/session'
import { dropLoad } from '../cache/transitions'
import { openSnapshot } from '../client/snapshot'
import { failedOnServer, servedOf } from '../reading/served'
import { isRenderSignal } from '../shared/framework-signals'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { after } from '../shared/timer'
import { HYDRATION_TIME, keepForHydration, linkSources, merge } from './merge'
import { isEntry, type DehydratedEntry, type PendingEntry } from './state'

/** The entry, `null` if its load failed, or a rejection with Next.js's redirect or the like. */
type Result = Promise<DehydratedEntry | null>

const OUTRANKING: CacheEvent['type'][] = ['set', 'success', 'invalidate', 'remove']

/** The results that a load may use, by entry id. */
const handoversOf = /* @__PURE__ */ lazyWeakMap((cache: Cache) => {
  const handovers = new Map<string, Result>()
  addPlugin(cache, {
    aroundAttempt(loadHere, entry, load) {
      if (load.reason === 'refetch') handovers.delete(entry.id)
      // A reload does not, since the browser's data may be newer than the server's.
      const result = entry.base === undefined && handovers.get(entry.id)
      return result ? follow(result, entry, load, loadHere) : loadHere()
    },
    // The server began before any of these, so its result must not land after them.
    onEvent(event) {
      // A redirect is obeyed once.
      const isObeyed = event.type === 'error' && isRenderSignal(event.error)
      if (event.type === 'clear') handovers.clear()
      else if (isObeyed || OUTRANKING.includes(event.type))
        handovers.delete((event.entry as Entry).id)
    },
  })
  return handovers
})

async function follow(
  result: Result,
  entry: Entry,
  load: Load,
  loadHere: () => unknown,
): Promise<unknown> {
  const incoming = await result
  if (incoming || entry.load !== load) return incoming?.data
  if (typeof window !== 'undefined') return loadHere()

  // This is the HTML pass of a server whose own load has had its retries. The browser goes next.
  const error = new Error(`The server could not load ${labelOf(entry)}`)
  load.inherited = [error]
  throw error
}

/** Lets an entry wait for the result of a server's load. */
export function expectResult(cache: Cache, pending: PendingEntry): void {
  const { id } = pending
  const handovers = handoversOf(cache)
  const entry = openSnapshot(cache, pending)
  const served = servedOf(entry)
  // It also rejects when the page's stream is cut.
  const result = Promise.resolve(pending.result).then(
    (incoming) => (isEntry(incoming) ? incoming : null),
    (thrown) => (isRenderSignal(thrown) ? Promise.reject(thrown) : null),
  )
  handovers.set(id, result)
  const { session } = cache
  const failed = failedOnServer(cache)

  const onResult = (incoming: DehydratedEntry | null): void => {
    served.incoming = undefined
    if (incoming) served.streamed = { data: incoming.data, updatedAt: incoming.updatedAt }
    else failed.add(id)
    // On a server the data lands only for a hook that waits for it. Otherwise the HTML of a hook
    // that does not would depend on timing, and the browser could not repeat it.
    if (typeof window === 'undefined') return

    const isWanted = handovers.get(id) === result
    if (isWanted) handovers.delete(id)
    if (isWanted && incoming) land(openSnapshot(cache, incoming), incoming, session)
    else keepForHydration(entry)
  }
  // A redirect waits for a hook of this page to load the entry. It is not for a later page's.
  const onSignal = (): void => {
    served.incoming = undefined
    if (typeof window === 'undefined') return
    after(HYDRATION_TIME, () => handovers.get(id) === result && handovers.delete(id), true)
  }
  served.incoming = result.then(onResult, onSignal)
}

function land(entry: Entry, incoming: DehydratedEntry, session: Session): void {
  // A first load has nothing left to wait for. Ending by itself, it would lose the server's stamp.
  if (entry.base === undefined) dropLoad(entry)
  merge(entry, incoming, session)
  linkSources(entry, incoming)
  keepForHydration(entry)
}
