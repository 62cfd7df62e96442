// Where entities and a persisted cache meet, so that neither needs the other's code.

import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Cache, Entry } from '../cache/model'

/** For each entity in an entry: the fields that have changed since it was loaded, and when. */
export type FieldDates = [id: string, dates: [name: string, at: number][]][]

/** The dates of a client's entries. */
export interface Dating {
  /** Notes the dates with which an entry is about to be restored. */
  restore(entry: Entry, dates: FieldDates | undefined): void
  /** Those dates, until the entry has other data than it was restored with. */
  restored(entry: Entry): FieldDates | undefined
  /** An entry's dates now. Present while entities are kept in step. */
  current?: (entry: Entry) => FieldDates | undefined
}

/** A client's dates, made on first use. */
export const datingOf: (cache: Cache) => Dating = /* @__PURE__ */ lazyWeakMap(() => {
  const stored = new WeakMap<Entry, FieldDates | undefined>()
  return {
    restore: (entry, dates) => void stored.set(entry, dates),
    restored: (entry) => (entry.origin === 'storage' ? stored.get(entry) : undefined),
  }
})
