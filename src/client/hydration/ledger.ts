import type { Entry } from '../../cache/model'
import type { ServedCache, StreamedEntry } from '../suspense/served'

/** The newest server data that an entry was offered. */
export interface Offer {
  /** Its `updatedAt`, by the server's clock. */
  stamp: number
  /** What the entry's `base` became, if the data was taken. */
  taken?: unknown
}

/** What a client remembers of the states that it has made and taken. */
export interface Ledger {
  /** The `version` of each entry when it was last dehydrated. */
  readonly sent: WeakMap<Entry, number>
  readonly offers: WeakMap<Entry, Offer>
  /** The states that `<Hydrate>` has rendered. */
  readonly rendered: WeakSet<object>
  /** The latest `createdAt` of any state taken. */
  newest: number
  /** `newest` as of the last `clear`. A state that is no newer belongs to the last user. */
  floor: number
}

/** A cache's ledger, made at its first use. */
export function ledgerOf(cache: ServedCache & { ledger?: Ledger }): Ledger {
  if (cache.ledger) return cache.ledger
  const ledger: Ledger = {
    sent: new WeakMap(),
    offers: new WeakMap(),
    rendered: new WeakSet(),
    newest: -Infinity,
    floor: -Infinity,
  }
  cache.listeners.add((event) => {
    if (event.type === 'remove') (event.entry as StreamedEntry).streamed = undefined
    if (event.type !== 'clear') return
    ledger.floor = ledger.newest
    // A boundary that hydrates late must not repeat what the last user was sent.
    cache.failedOnServer = undefined
    for (const entry of cache.entries.values() as Iterable<StreamedEntry>)
      entry.streamed = undefined
  })
  return (cache.ledger = ledger)
}
