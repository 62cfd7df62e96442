// Loads that a server began and passed on unfinished. Whoever wants such an entry starts a load as
// usual, and that load waits for the server's result instead of sending a request.

import { labelOf } from '../../cache/graph'
import type { Cache, Entry, Load } from '../../cache/model'
import { halt } from '../../cache/transitions'
import { openSnapshot } from '../snapshot'
import type { ServedCache, StreamedEntry } from '../suspense/served'
import { keepForHydration, linkSources, merge } from './merge'
import { isEntry, type DehydratedEntry, type PendingEntry } from './state'

type Result = Promise<DehydratedEntry | null>

/** The results that a load may use, by entry id. */
function handoversOf(cache: Cache & { handovers?: Map<string, Result> }): Map<string, Result> {
  if (cache.handovers) return cache.handovers
  const handovers = new Map<string, Result>()
  const { attempt } = cache
  const attemptAfterServer: Cache['attempt'] = (entry, reader, load) => {
    if (load.reason === 'refetch') handovers.delete(entry.id)
    // A reload does not, since the browser's data may be newer than the server's.
    const result = entry.base === undefined && handovers.get(entry.id)
    const loadHere = (): unknown => attempt(entry, reader, load)
    return result ? follow(result, entry, load, loadHere) : loadHere()
  }
  Object.assign(cache, { attempt: attemptAfterServer })

  // The server began before any of these, so its result must not land after them.
  cache.listeners.add((event) => {
    if (event.type === 'clear') handovers.clear()
    else if (/^(set|success|invalidate|remove)$/.test(event.type))
      handovers.delete((event.entry as Entry).id)
  })
  return (cache.handovers = handovers)
}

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

/** Notes that the server rendered without an entry's data, having failed to load it. */
export function noteFailure(cache: ServedCache, id: string): void {
  ;(cache.failedOnServer ??= new Set()).add(id)
}

/** Lets an entry wait for the result of a server's load. */
export function expectResult(cache: Cache, pending: PendingEntry): void {
  const { id } = pending
  const handovers = handoversOf(cache)
  const entry: StreamedEntry = openSnapshot(cache, pending)
  // It rejects when the page's stream is cut.
  const result = Promise.resolve(pending.result).then(
    (incoming) => (isEntry(incoming) ? incoming : null),
    () => null,
  )
  handovers.set(id, result)
  const { clearedAt } = cache

  entry.incoming = result.then((incoming) => {
    entry.incoming = undefined
    if (cache.clearedAt !== clearedAt) return
    if (incoming) entry.streamed = { data: incoming.data, updatedAt: incoming.updatedAt }
    else noteFailure(cache, id)
    // On a server the data lands only for a hook that waits for it. Otherwise the HTML of a hook
    // that does not would depend on timing, and the browser could not repeat it.
    if (typeof window === 'undefined') return

    const isWanted = handovers.get(id) === result
    if (isWanted) handovers.delete(id)
    if (isWanted && incoming) land(openSnapshot(cache, incoming), incoming)
    else keepForHydration(entry)
  })
}

function land(entry: Entry, incoming: DehydratedEntry): void {
  // A first load has nothing left to wait for. Ending by itself, it would lose the server's stamp.
  if (entry.base === undefined) {
    halt(entry)
    entry.hasAborted = false
  }
  merge(entry, incoming)
  linkSources(entry, incoming)
  keepForHydration(entry)
}
