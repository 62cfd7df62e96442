// TanStack Query lets a load finish when its last hook leaves, unless its function read the signal.
// Apps rely on that:
//
//   invalidate ── navigate away ── come back, with refetchOnMount: false ── the data is new

import { attach, detach, isEnabled, isPending, type Entry, type Subscriber } from '../cache'
import type { Client } from '../client'

/** The subscriber for which an entry loads. */
export function loaderOf(entry: Entry): Subscriber | undefined {
  return [...entry.subscribers].find((subscriber) => isEnabled(entry.cache, subscriber))
}

/** Has the keyed loads of a client outlast their hooks, up to their first failure. */
export function finishLoads(client: Client): void {
  const keepers = new WeakMap<Entry, Subscriber>()
  function release(entry: Entry): void {
    const keeper = keepers.get(entry)
    if (keepers.delete(entry)) detach(entry, keeper!)
  }

  client.subscribe((event) => {
    const entry = (event as { entry?: Entry }).entry
    if (!entry?.key) return
    const isOver = event.type === 'retry' || event.type === 'abort' || event.type === 'remove'
    if (isOver || !isPending(entry)) return release(entry)
    const loader = (event.type === 'load' || event.type === 'invalidate') && loaderOf(entry)
    if (!loader || keepers.has(entry)) return
    // It is disabled, so the entry is reviewed when its last hook leaves. Only then does it ask.
    const keeper: Subscriber = {
      query: loader.query,
      options: { ...loader.options, enabled: false },
      notify: () => isPending(entry) || release(entry),
      onReview() {
        keeper.isAsking = false
        keeper.isAsking = !loaderOf(entry) && !entry.load?.['controller']
      },
    }
    keepers.set(entry, keeper)
    attach(entry, keeper)
  })
}
