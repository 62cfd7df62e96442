import type { CacheEvent } from '../cache/events'
import type { Cache, Entry } from '../cache/model'
import { guard } from '../cache/notify'
import { addPlugin } from '../cache/plugins'
import { isFetching } from '../cache/policy'
import { allTerms } from '../cache/terms'
import { indexedTermsOf, matcher, select, type Match } from '../client/match'
import { lazyWeakMap } from '../shared/lazy-weak-map'

/** Told of an entry that has changed, or with none that all have. */
type Watcher = (entry?: Entry) => void

/** What a watcher hears of: the entries with a term, one entry, or every entry of a cache. */
type Topic = string | Entry | Cache

/** A cache's watchers by topic, so that a spinner on each row does not hear of every other row. */
const watchersOf = /* @__PURE__ */ lazyWeakMap((cache: Cache) => {
  const watchers = new Map<Topic, Set<Watcher>>()
  const onEvent = (event: CacheEvent): void => {
    const { entry } = event as { entry?: Entry }
    if (!watchers.size || !(entry || event.type === 'clear')) return
    // Whoever counts an entry watches it by name, so its terms matter only while it loads.
    const topics = entry
      ? [cache, entry, ...(isFetching(entry) ? allTerms(entry) : [])]
      : [...watchers.keys()]
    const audience = new Set(topics.flatMap((topic) => [...(watchers.get(topic) ?? [])]))
    for (const watcher of audience) guard(cache, () => watcher(entry))
  }
  addPlugin(cache, { onEvent })
  return watchers
})

/** A store of how many entries of a match are loading. It hears only of the entries that may be. */
export function countLoads(
  cache: Cache,
  match: Match | undefined,
): { subscribe(listener: () => void): () => void; read(): number } {
  const matches = matcher(match)
  const scan = (): Set<Entry> => new Set(select(cache, match).filter(isFetching))
  let loading = scan()

  function subscribe(listener: () => void): () => void {
    const watchers = watchersOf(cache)
    const topics = indexedTermsOf(match) ?? [cache]
    let isStopped = false
    const watch = (topic: Topic): unknown =>
      watchers.set(topic, (watchers.get(topic) ?? new Set<Watcher>()).add(watcher))
    const unwatch = (topic: Topic): unknown =>
      watchers.get(topic)?.delete(watcher) && !watchers.get(topic)!.size && watchers.delete(topic)

    const watcher: Watcher = (entry) => {
      if (isStopped) return
      const count = loading.size
      if (!entry) {
        loading.forEach(unwatch)
        loading = scan()
        loading.forEach(watch)
      } else if (isFetching(entry) && matches(entry)) {
        loading.add(entry)
        watch(entry)
      } else if (loading.delete(entry)) unwatch(entry)
      if (loading.size !== count) listener()
    }

    topics.forEach(watch)
    // Loads may have begun or ended since the render.
    watcher()
    return () => {
      isStopped = true
      for (const topic of [...topics, ...loading]) unwatch(topic)
    }
  }
  return { subscribe, read: () => loading.size }
}
