import {
  attach,
  cacheOf,
  detach,
  identify,
  isPending,
  mount,
  needsLoad,
  open,
  startLoad,
  whenSettled,
} from '../../src/client'

/**
 * Mounted readers without React: the least that a hook does to the cache. Each shows what it saw
 * when it was last notified, so a missed notification is a fault.
 */
export function createCoreDriver({ client, slots, queries }) {
  const cache = cacheOf(client)
  const readers = []

  function createReader(query) {
    const entry = open(cache, identify(query), query)
    const reader = {
      entry,
      query,
      notify() {
        const { data, error, paused } = entry
        reader.shown = { data, error, paused, fetching: isPending(entry) }
      },
    }
    return reader
  }

  return {
    show(slot) {
      const query = queries[slots[slot]?.name]
      const isChange = readers[slot]?.query !== query
      if (isChange) {
        if (readers[slot]) detach(readers[slot].entry, readers[slot])
        readers[slot] = query && createReader(query)
      }
      const reader = readers[slot]
      if (!reader) return
      reader.options = slots[slot].options
      attach(reader.entry, reader)
      if (isChange && needsLoad(reader.entry, reader)) startLoad(reader.entry, reader, 'mount')
      else if (isChange) reader.notify()
    },
    read: (slot) => readers[slot].shown,
    async refetch(slot) {
      const reader = readers[slot]
      startLoad(reader.entry, reader, 'refetch')
      await whenSettled(reader.entry)
    },
    dispose: mount(cache),
  }
}
