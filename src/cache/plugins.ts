import type { Load } from './load'
import type { Cache, Entry, Plugin, Source, Subscriber } from './model'

/** Makes a plug-in take part in a cache. Returns the function that ends that. */
export function addPlugin({ plugins }: Cache, plugin: Plugin): () => void {
  plugins.add(plugin)
  return () => void plugins.delete(plugin)
}

/** Makes one attempt at a subscriber's query, inside the plug-ins. The first is the outermost. */
export function runAttempt(entry: Entry, subscriber: Subscriber, load: Load): unknown {
  const { plugins, attempt } = entry.cache
  return [...plugins].reduceRight(
    (next, { aroundAttempt }) => (aroundAttempt ? () => aroundAttempt(next, entry, load) : next),
    () => attempt(entry, subscriber, load),
  )()
}

/** Lets the plug-ins hold an entry's data against the schema of a query that is about to use it. */
export function announceUse(entry: Entry, query: Source): void {
  if (query.schema ?? query.page)
    for (const plugin of entry.cache.plugins) plugin.beforeUse?.(entry, query)
}

/** Resolves when stored data has had its chance to fill an entry, if any may be stored. */
export function restore(
  { plugins }: Cache,
  id: string,
  failure?: Error,
): Promise<unknown> | undefined {
  let restoring: Promise<unknown> | undefined
  for (const plugin of plugins) {
    if (plugin.restore) restoring = Promise.all([restoring, plugin.restore(id, failure)])
  }
  return restoring
}

/** Tells the plug-ins of a failure. */
export function noteFailure({ plugins }: Cache, error: unknown): void {
  for (const { onFailure } of plugins) onFailure?.(error)
}
