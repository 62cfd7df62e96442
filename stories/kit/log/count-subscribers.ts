import type { Client } from 'react-freshet'
import type { Entry } from '../../../src/cache/model'
import { isUnderWay, type RequestLog } from './request-log'

/**
 * Notes on each of the cache's requests how many subscribers were waiting for it. The number comes
 * from the cache's own entry, which the public events carry but do not describe in full.
 */
export function countSubscribers(client: Client, log: RequestLog): void {
  const aboutToSend = new Map<string, Entry>()
  const senders = new Map<number, Entry>()

  client.subscribe((event) => {
    if ((event.type === 'load' || event.type === 'retry') && event.entry.url) {
      aboutToSend.set(normalise(event.entry.url), event.entry as Entry)
    }
  })

  function count(): void {
    for (const request of log.rows.get()) {
      const subscribers = senders.get(request.id)?.subscribers.size ?? 0
      if (!isUnderWay(request)) senders.delete(request.id)
      if (subscribers > (request.subscribers ?? 0)) log.setSubscribers(request.id, subscribers)
    }
  }

  log.rows.subscribe(() => {
    const latest = log.rows.get().at(-1)
    if (latest?.state === 'pending' && !senders.has(latest.id)) {
      const path = normalise(latest.path)
      const entry = aboutToSend.get(path)
      if (entry) senders.set(latest.id, entry)
      aboutToSend.delete(path)
    }
    // Components that mount together join one by one, so count when they all have.
    queueMicrotask(count)
  })
}

function normalise(path: string): string {
  const url = new URL(path, location.origin)
  url.searchParams.sort()
  return url.pathname + url.search
}
