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
  /** The `version` of each entry when it was last dehydrated. */
  readonly sent: WeakMap<Entry, number>
  readonly offers: WeakMap<Entry, Offer>
  /** The states that `<Hydrate>` has rendered. */
  readonly rendered: WeakSet<object>
  /** The latest `createdAt` of any state, as of the last session to see one and `before` that. */
  newest: { session: Session; createdAt: number; before: number } | undefined
}

/** A cache's ledger, made at its first use. */
export const ledgerOf: (cache: Cache) => Ledger = /* @__PURE__ */ lazyWeakMap(() => ({
  sent: new WeakMap(),
  offers: new WeakMap(),
  rendered: new WeakSet(),
  newest: undefined,
}))
