// Where entities and a persisted cache meet, so that neither needs the other's code.

import type { Cache, Entry } from '../cache/model'

/** For each entity in an entry: the fields that have changed since it was loaded, and when. */
export type FieldDates = [id: string, dates: [name: string, at: number][]][]

/** The dates with which each entry was last restored. */
export const storedDates: WeakMap<Entry, FieldDates | undefined> = /* @__PURE__ */ new WeakMap()

/** What knows the dates of a client's entries now, while entities are kept in step. */
export const dateSources: WeakMap<Cache, (entry: Entry) => FieldDates | undefined> =
  /* @__PURE__ */ new WeakMap()

/** An entry's stored dates, until it has other data than it was restored with. */
export function restoredDates(entry: Entry): FieldDates | undefined {
  return entry.origin.source === 'storage' ? storedDates.get(entry) : undefined
}
