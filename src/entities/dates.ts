// Stored entries have different ages, and a field that has changed since its entry was loaded is
// newer than that entry. Its date is stored with it, so that no older copy wins after a reload.

import type { Entry } from '../cache'
import { restoredDates, type FieldDates } from '../client'
import { wallTime } from '../shared/clock'
import { agree } from './copies'
import { differenceOf } from './difference'
import { fieldsOf } from './entity'
import { holdingOf } from './holdings'
import type { DateLog, Store } from './store'

/** Dates some values that an entity has got in an entry. */
function note(store: Store, log: DateLog, id: string, values: Iterable<[string, unknown]>): void {
  const known = fieldsOf(store.entities.get(id))
  const dates = new Map(log.dates.get(id))
  for (const [name, value] of values) {
    const field = known?.get(name)
    // A value that the store has not heard of yet is being set right now.
    const at = field && agree(field.value, value, store.idOf) ? field.heardAt : wallTime()
    if (at > log.updatedAt) dates.set(name, at)
    else dates.delete(name)
  }
  if (dates.size) log.dates.set(id, [...dates])
  else log.dates.delete(id)
}

/** When each field that has changed in an entry's base since it was loaded last did so. */
export function datesOf(store: Store, entry: Entry): FieldDates {
  const { base, origin, updatedAt = 0 } = entry
  const holding = holdingOf(store, entry)
  const { outline } = holding
  holding.log ??= { updatedAt, base: origin.loaded, dates: new Map(restoredDates(entry)) }
  if (holding.log.updatedAt !== updatedAt) holding.log = { updatedAt, base, dates: new Map() }
  const { log } = holding

  // From one call to the next, not from the load: a field may have changed and changed back.
  if (log.base !== base) {
    const { changes, newcomers } = differenceOf(outline, log.base, base, store.idOf)
    log.base = base
    for (const [id, values] of changes) note(store, log, id, values)
    for (const { id, branch } of newcomers) note(store, log, id, Object.entries(branch))
    for (const id of log.dates.keys()) if (!outline.has(id)) log.dates.delete(id)
  }
  return [...log.dates]
}
