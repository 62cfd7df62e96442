import { open } from '../cache/lifetime'
import type { Cache, Entry } from '../cache/model'
import { identify, toObject } from '../client/identity'
import { select, type Match } from '../client/match'
import type { QueryRef } from '../client/query'
import type { Update } from './definition'
import { addLayer } from './layers'
import { layersOf, type Write } from './state'

/** An `update` with what the optional capabilities need to make edits of their own. */
export interface WriteUpdate extends Update {
  readonly cache: Cache
  readonly write: Write
  /** Whether it was given to `confirm`. */
  readonly isConfirmed: boolean
  /** Edits one entry, as `update` does. */
  edit(entry: Entry, updater: (current: unknown, entry: Entry) => unknown, owner?: object): void
}

/** The `update` that a write's `optimistic` is given, or with `isConfirmed` its `confirm`. */
export function createUpdate(cache: Cache, write: Write, isConfirmed: boolean): WriteUpdate {
  const edit: WriteUpdate['edit'] = (entry, updater, owner) => {
    if (write.isClosed) return
    const isShown = layersOf(entry).some((layer) => layer.write === write && !layer.isHidden)
    // write ── server applies it ── poll ends ── reply
    // Confirming on top of that poll could add an item twice, and on top of a later write could
    // undo that write, so the entry is reloaded instead.
    if (isConfirmed && !isShown && write.overlapped.has(entry)) write.edited.add(entry)
    else
      addLayer(entry, {
        write,
        isConfirmed,
        owner,

        updater: (current) => updater(current, entry),
      })
  }
  const one = (query: QueryRef, updater: (current: unknown) => unknown): void => {
    if (!write.isClosed) edit(open(cache, identify(query), toObject(query)), updater)
  }
  const all = (match: Match, updater: (current: unknown) => unknown): void =>
    new Set(select(cache, match)).forEach((entry) => edit(entry, updater))
  return Object.assign(one, { all, edit, cache, write, isConfirmed }) as WriteUpdate
}
