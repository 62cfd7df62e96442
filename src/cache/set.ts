import { sessionOfCaller } from './actor'
import { admit } from './admit'
import { noteChange } from './changes'
import { open, retire } from './lifetime'
import type { Cache, Entry, EntryState, Source } from './model'
import { isBusy } from './policy'
import { markStale, noteEdit } from './transitions'

/**
 * `client.set`: a value replaces an entry's data, and an updater edits it. `prepare` sees the entry
 * and its new data first.
 */
export function set(
  cache: Cache,
  id: string,
  query: Source,
  value: unknown,
  prepare?: (entry: Entry, data: unknown) => void,
): void {
  const session = sessionOfCaller(cache)
  const push = cache.actor?.push
  const known = cache.entries.get(id)
  const base = known?.base
  const isLoading = known && isBusy(known)
  const isUpdater = typeof value === 'function'
  const data: unknown = isUpdater ? value(base) : value
  // first load ── updater finds no data ── reply, which may lack what it had to add
  if (isUpdater && base === undefined && isLoading) {
    noteEdit(known)
    markStale(known)
  }
  // The data that it had to edit may be on its way from elsewhere.
  if (data === undefined && base === undefined) noteChange(cache, (entry) => entry.id === id)
  // server adds a row ── reply with that row ── the push of it
  if (data === undefined || (isUpdater && push?.isRepeat(base, data))) return

  const entry: EntryState = open(cache, id, query)
  entry.gcTime = Math.max(entry.gcTime, query.gcTime ?? -1)
  prepare?.(entry, data)
  admit(entry, data, {
    kind: isUpdater && (base !== undefined || isLoading) ? 'edit' : 'value',
    source: 'set',
    session,
    // like ── the server pushes the new count ── reply
    // The data may include a pending write, whose update then counts twice until the entry refetches.
    stale: entry.overlay && true,
  })
  retire(entry)
}
