import {
  addPlugin,
  doubt,
  guard,
  kindOf,
  report,
  toError,
  type Arrival,
  type Cache,
  type Entry,
} from '../cache'
import { cacheOf, dateSources, type Client, type ClientEvent } from '../client'
import { wallTime } from '../shared/clock'
import { addWritePlugin, writesOf, type Write } from '../writes'
import { survey, takeCopy, takeDates, takeReply, takeSet } from './arrivals'
import { catchUp } from './catch-up'
import type { IdOf } from './copies'
import { datesOf } from './dates'
import { extendEdits, restoreEdits, reviseEdits } from './edits'
import { reorderEdits, settleEdits, takeResult } from './endings'
import { fromLoad } from './order'
import { createStore, dropOrphans, emptyStore, release, type Store } from './store'
import { syncs } from './syncs'

/** The options of `syncEntities`. */
export interface SyncEntitiesOptions {
  /**
   * The id of the entity that a plain object stands for, or `undefined` if it stands for none.
   * Ids must differ between kinds: `user:1` and `post:1`, not `1` for both.
   */
  identify: (object: Record<string, unknown>) => string | undefined
}

/**
 * Keeps queries in step: an object that arrives in any response, `set` or write result updates the
 * fields that it carries in every query that holds the same entity. A second call for a client replaces the first.
 *
 * @example
 * syncEntities(client, { identify: ({ type, id }) => (type && id ? `${type}:${id}` : undefined) })
 */
export function syncEntities(client: Client, options: SyncEntitiesOptions): { stop(): void } {
  const cache = cacheOf(client)
  if (typeof options?.identify !== 'function') throw new TypeError('identify must be a function')
  syncs.get(cache)?.stop()

  const store = createStore(cache, checkedIdOf(cache, options.identify))
  const writes = writesOf(cache)
  /** The entries that are being given data other than a reply. Their subscribers hear of it first. */
  const arriving = new Map<Entry, Arrival>()

  function flush(): void {
    for (const entry of store.behind) {
      if (!arriving.has(entry)) guard(cache, () => catchUp(store, entry))
    }
    dropOrphans(store)
  }

  function onData(entry: Entry, type: 'success' | 'set' | 'update'): void {
    const arrival = arriving.get(entry)
    arriving.delete(entry)
    const isForeign = arrival && type === 'update'
    if (arrival && type === 'set') takeSet(store, entry, arrival)
    if (isForeign) takeCopy(store, entry, arrival)
    else if (!Object.is(entry.base, store.holdings.get(entry)?.base)) survey(store, entry)

    if (arrival || type === 'success') guard(cache, () => reviseEdits(store))
    // A reply's merge with a `set` may have kept older copies too.
    if (arrival || (type === 'success' && entry.base !== entry.origin.loaded))
      store.behind.add(entry)
    if (isForeign) {
      catchUp(store, entry)
      // Hydration happens during a render, which must not update other components.
      void Promise.resolve().then(flush)
    } else if (!writes.settling) flush()
    refetchDoubted()
  }

  function refetchDoubted(): void {
    for (const entry of store.doubted) {
      store.doubted.delete(entry)
      doubt(entry)
    }
  }

  function onWriteEnd(write: Write, result?: unknown): void {
    guard(cache, () => takeResult(store, write, result))
    // The fields that its edits have kept back are due now.
    for (const entry of write.edited) store.behind.add(entry)
    flush()
    refetchDoubted()
  }

  function onEvent(event: ClientEvent): void {
    if ('entry' in event) trackLoad(store, event.entry as Entry)
    switch (event.type) {
      case 'success':
      case 'set':
      case 'update':
        return onData(event.entry as Entry, event.type)
      case 'mutate-success':
        return onWriteEnd(event.mutation as Write, event.result)
      case 'mutate-error':
        return onWriteEnd(event.mutation as Write)
      case 'clear':
        return emptyStore(store)
      case 'remove':
      case 'evict':
        release(store, event.entry as Entry)
    }
    if (!arriving.size) dropOrphans(store)
  }

  /** What had loaded before a user was assumed has been removed, as it may be another's. */
  function onUser(): void {
    if (cache.session.status === 'assumed') dropOrphans(store, true)
  }

  function transform(entry: Entry, data: unknown, arrival: Arrival): unknown {
    // What a write has changed was learnt from its edits.
    if (arrival.source === 'write' || arrival.source === 'entity') return data
    const isReply = arrival.kind === 'reply'
    if (!isReply) arriving.set(entry, arrival)
    const taken = isReply ? guard(cache, () => takeReply(store, entry, data)) : data
    guard(cache, () => extendEdits(store, entry, taken, isReply))
    return taken ?? data
  }

  const removals = [
    addPlugin(cache, { onEvent, onUser, transform }),
    addWritePlugin(cache, {
      beforeSettle: (write) => guard(cache, () => settleEdits(store, write)),
      onUnapplied(write) {
        guard(cache, () => restoreEdits(store, write))
        flush()
      },
      onReorder: (overtaken) => guard(cache, () => reorderEdits(store, overtaken)),
    }),
  ]
  dateSources.set(cache, (entry) => guard(cache, () => datesOf(store, entry)))

  function stop(): void {
    if (syncs.get(cache)?.store !== store) return
    syncs.delete(cache)
    dateSources.delete(cache)
    for (const remove of removals) remove()
    emptyStore(store)
  }
  syncs.set(cache, { store, stop })
  adoptCached(store)
  flush()
  return { stop }
}

/** Takes in the entries and the loads that were there before. */
function adoptCached(store: Store): void {
  const entries = [...store.cache.entries.values()]
  const startOf = (entry: Entry): number => entry.load?.startTick ?? 0
  for (const entry of entries.sort((a, b) => startOf(a) - startOf(b))) trackLoad(store, entry)

  const filled = entries.filter((entry) => entry.base !== undefined)
  // Sources first, so that what was built on them is known as such.
  const depthOf = (entry: Entry): number => +!!entry.sources?.size
  filled.sort(
    (a, b) => depthOf(a) - depthOf(b) || a.updatedAt! - b.updatedAt! || a.revision - b.revision,
  )
  for (const entry of filled) {
    guard(store.cache, () =>
      survey(store, entry, fromLoad({ startTick: 0, askedAt: -Infinity }, 0, entry.updatedAt)),
    )
  }
  for (const entry of filled) takeDates(store, entry)
}

function trackLoad({ loads, starts }: Store, entry: Entry): void {
  if (loads.get(entry) === entry.load) return
  loads.delete(entry)
  if (!entry.load) return
  loads.set(entry, entry.load)
  starts.set(entry.load, { startTick: entry.load.startTick, askedAt: wallTime() })
}

/** `identify` for any branch. What it throws is reported, though not again for each row. */
function checkedIdOf(cache: Cache, identify: SyncEntitiesOptions['identify']): IdOf {
  const reported = new Set<string>()
  return (branch) => {
    if (Array.isArray(branch)) return undefined
    try {
      const id: unknown = identify(branch)
      if (typeof id === 'string') return id || undefined
      if (id) throw new TypeError(`identify must return a string or undefined (got ${kindOf(id)})`)
    } catch (thrown) {
      const { message } = toError(thrown)
      if (reported.has(message)) return undefined
      reported.add(message)
      // An index is half moved now, and `onError` may change the cache.
      void Promise.resolve().then(() => report(cache, thrown, { kind: 'callback' }))
    }
  }
}
