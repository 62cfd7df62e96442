import type { Cache, Entry } from '../../cache/model'

/** An entry whose load ended after the server had begun to render. */
export type StreamedEntry = Entry & {
  /** Set until the server's outcome has arrived. */
  incoming?: Promise<void>
  /** That outcome. It is not `served`, since a hook that does not wait rendered without it. */
  streamed?: Entry['served']
}

/** A cache with the ids of the entries that the server failed to load. */
export type ServedCache = Cache & { failedOnServer?: Set<string> }

/**
 * For the hydrating render of a hook that waits: the server waited too, and so rendered data even
 * if its state held none. Suspends while that data is on its way.
 */
export function markServed(entry: StreamedEntry): void {
  const { served, incoming, streamed, data, updatedAt } = entry
  if (served) return
  if (incoming) throw incoming
  if (data !== undefined) entry.served = streamed ?? { data, updatedAt }
}
