import { ignore } from './errors'
import { link, readsOptimistic, unlink } from './graph'
import { attach, detach, open } from './lifetime'
import { Load } from './load'
import { startLoad } from './loading'
import { NO_FAILURES, type Cache, type Entry, type Source, type Subscriber } from './model'
import { isOutdated, isPending, isStale, needsLoad, settlementOf } from './policy'
import { isNetworkFailure } from './retry'
import type { LoadOptions } from './settings'
import { abortable } from './timers'
import { markOutdated, queue } from './transitions'

/**
 * Resolves with a query's data: at once if it is fresh, else when it has loaded. Until then the
 * call is a subscriber, so it follows a load that supersedes the one it began with. `parent` is the
 * entry whose running load asks.
 */
export function awaitData(
  cache: Cache,
  id: string,
  query: Source,
  options?: LoadOptions & { signal?: AbortSignal },
  parent?: Entry,
): Promise<unknown> {
  const root = parent?.load!.root
  return abortable(options?.signal, (resolve, reject) => {
    const entry = open(cache, id, query)
    const finish = (error?: Error): void => {
      if (error && !(parent && canUseStaleSource(parent, entry, error))) return reject(error)
      if (parent?.load && error) markOutdated(parent)
      // This data is outdated already, and so is whatever the parent builds on it.
      if (parent?.load && isOutdated(entry) && isPending(entry)) {
        markOutdated(parent)
        queue(parent, 'dependency', true)
      }
      if (parent?.load && (entry.overlay || entry.origin.isOptimistic))
        parent.load.hasReadOptimistic = true
      resolve(entry.data)
    }
    const subscriber: Subscriber = {
      query,
      options,
      isAsking: true,
      // An outdated load's error is no answer either: one more load follows.
      notify: (failure) => (isSettled() || (failure && failure !== entry.error)) && finish(failure),
    }
    // Within one run of a graph each query loads once, however short its `staleTime`.
    const isReady =
      (root && entry.answeredTick > root.startTick) ||
      !(parent ? needsLoad : isStale)(entry, subscriber)
    const mustLoad = !isReady && !isPending(entry)

    if (parent) {
      // What the entry loaded last time is about to be void, and must not count as a cycle.
      if (!entry.load && (mustLoad || entry.queued)) unlink(entry)
      link(parent, entry)
    }
    attach(entry, subscriber)
    const isSettled = settlementOf(entry)
    if (isReady) finish(entry.error)
    if (mustLoad) startLoad(entry, subscriber, parent ? 'load' : 'fetch', { root })

    return () => {
      detach(entry, subscriber)
      if (parent?.sources?.has(entry) && !options!.signal!.aborted) {
        entry.dependents!.set(parent, false)
      }
    }
  })
}

/** Whether a parent takes the old data of a source that has failed to load. */
function canUseStaleSource(parent: Entry, source: Entry, error: Error): boolean {
  if (source.data === undefined || error.name === 'AbortError') return false
  // A parent that failed would go on showing an optimistic update that has been undone, or, while
  // offline, would never show one.
  if (parent.origin.isOptimistic) return true
  const owesEdit = readsOptimistic(parent.sources) || readsOptimistic(parent.origin.builtOn)
  return isNetworkFailure(error) && (owesEdit || !!source.origin.isSilent)
}

/** How many `load()` calls are on the call stack. Each may start an `fn` that makes another. */
let nesting = 0

/** `load(query)`: awaits another query on behalf of `entry`'s running load. */
export function loadSource(entry: Entry, load: Load, id: string, query: Source): Promise<unknown> {
  const MAX_NESTING = 32
  // A long chain goes on from an empty stack.
  if (nesting > MAX_NESTING) {
    const later = Promise.resolve().then(() => loadSource(entry, load, id, query))
    later.catch(ignore)
    return later
  }
  // A changes ── B reloads ── reloads A, which changes ── C reloads ── reloads A ── ...
  // So a reload that a source caused takes every valid source as fresh.
  // Stored data that nobody has asked the server about yet is no such source.
  const source = entry.cache.entries.get(id)
  const isUnasked = source?.origin.isSilent && source.failures === NO_FAILURES
  const staleTime = load.root.reason === 'dependency' && !isUnasked ? Infinity : undefined
  const { signal } = load
  // An `fn` may keep `load` and call it after returning, when its entry may be long gone.
  const parent = entry.load === load ? entry : undefined
  nesting++
  const data = awaitData(entry.cache, id, query, { signal, staleTime }, parent)
  nesting--
  data.catch((error: unknown) => (load.inherited ??= []).push(error))
  return data
}
