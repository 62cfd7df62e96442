// How an entry gets the newest values of the entities that it holds.

import { admit, type Entry } from '../cache'
import { tainted } from '../client'
import { layersOf } from '../writes'
import { ownIdOf } from './borrowed'
import { aligner } from './copies'
import { fieldsOf } from './entity'
import { changesOfLayer, holdingOf, outlineOf } from './holdings'
import type { Store } from './store'

/** For each entity, the values that each of an entry's layers gives it. */
function editedFields(store: Store, entry: Entry): Map<string, Map<string, unknown>[]> {
  const edited = new Map<string, Map<string, unknown>[]>()
  for (const layer of layersOf(entry)) {
    for (const [id, values] of changesOfLayer(store, entry, layer)) {
      if (edited.has(id)) edited.get(id)!.push(values)
      else edited.set(id, [values])
    }
  }
  return edited
}

/** `data` with the newest value of each field, but for those that the entry's edits change. */
export function withNewest(store: Store, entry: Entry, data: unknown): unknown {
  const { due } = holdingOf(store, entry)
  if (!due.size) return data
  const edited = editedFields(store, entry)
  const ids = [...due]
  due.clear()

  let mayBePrivate = false
  const changesOf = aligner(ownIdOf(store, entry), (id, name) => {
    const isEdited = edited.get(id)?.some((values) => values.has(name))
    if (!isEdited) {
      const field = fieldsOf(store.entities.get(id))?.get(name)
      mayBePrivate ||= !!field?.isPrivate
      return field
    }
    // The newest value may include the write already, and an edit such as `likes + 1` would count it
    // twice. These fields catch up when the write has ended.
    due.add(id)
  })
  const newest = outlineOf(store, entry, data).rewrite(ids, changesOf)
  if (mayBePrivate && newest !== data) tainted.add(entry)
  return newest
}

/** Brings an entry up to date. It stays as fresh or as stale as it was, and its load goes on. */
export function catchUp(store: Store, entry: Entry): void {
  store.behind.delete(entry)
  if (!store.holdings.has(entry)) return
  const base = withNewest(store, entry, entry.base)
  const mustRerun = layersOf(entry).some(({ input }) => input === undefined)
  if (base === undefined || (Object.is(base, entry.base) && !mustRerun)) return
  const { session } = store.cache
  admit(entry, base, { kind: 'edit', source: 'entity', session, silent: true, isOrdered: true })
}
