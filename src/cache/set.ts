import { wallTime } from '../shared/clock'
import { admit } from './admit'
import { open, retire } from './lifetime'
import type { Cache, Entry, EntryState, Source } from './model'
import { isBusy } from './policy'
import { sessionOfCaller } from './session'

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
  const stream = cache.actor?.stream
  const known: EntryState | undefined = cache.entries.get(id)
  const { base, load } = known ?? {}
  const isLoading = known && isBusy(known)
  const isUpdater = typeof value === 'function'
  const data: unknown = isUpdater ? value(base) : value
  // first load ── updater finds no data ── reply, which may lack what it had to add
  if (isUpdater && base === undefined && isLoading) {
    // What the updater makes is only a part of the data.
    known.invalid = true
    if (load) load.followUp ??= 'invalidate'
  }
  // The data that it had to edit may be on its way from storage or another tab.
  if (data === undefined && base === undefined) cache.missedAt = wallTime()
  // server adds a row ── reply with that row ── the push of it
  if (data === undefined || (isUpdater && stream?.isRepeat(base, data))) return

  const entry: EntryState = open(cache, id, query)
  entry.gcTime = Math.max(entry.gcTime, query.gcTime ?? -1)
  prepare?.(entry, data)
  admit(entry, data, {
    origin: stream ? 'stream' : 'set',
    kind: isUpdater && (base !== undefined || isLoading) ? 'edit' : 'value',
    session,
    asOf: ++cache.clock,
  })
  retire(entry)
}
