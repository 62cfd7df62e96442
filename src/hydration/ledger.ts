import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Cache, Entry } from '../cache/model'
import type { Session } from '../cache/session'

/** The newest server data that an entry was offered. */
export interface Offer {
  /** Its `updatedAt`, by the server's clock. */
  stamp: number
  /** What the entry's `base` became, if the data was taken. */
  taken?: unknown
}

/** What a client remembers of the states that it has made and taken. */
export interface Ledger {
  /** The data, or else the error, of each entry when it was last dehydrated. */
  readonly sent: WeakMap<Entry, unknown>
  readonly offers: WeakMap<Entry, Offer>
  /** The states that `<Hydrate>` has rendered. */
  readonly rendered: WeakSet<object>
  /** How far the server's clock is ahead of this one at least, by the states so far. */
  lead: number
  /** The latest `createdAt` of any state, as of the last session to see one and `before` that. */
  newest: { session: Session; createdAt: number; before: number } | undefined
}

/** A cache's ledger, made at its first use. */
export const ledgerOf: (cache: Cache) => Ledger = /* @__PURE__ */ lazyWeakMap(() => ({
  sent: new WeakMap(),
  offers: new WeakMap(),
  rendered: new WeakSet(),
  lead: 0,
  newest: undefined,
}))
