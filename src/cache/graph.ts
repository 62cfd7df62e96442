import type { Entry, EntryState } from './model'
import { requestReview } from './notify'

/** Names an entry in a message, without its query string, body or headers. */
export function labelOf({ id }: Pick<Entry, 'id'>): string {
  return id.startsWith('#') ? `[${id.split('\n').slice(1)}]` : id.split(/[?#]/)[0]!
}

/** An entry and all that were built on it, each with the entry through which it was reached. */
function usersOf(entry: Entry): Map<Entry, Entry | undefined> {
  const users = new Map<Entry, Entry | undefined>([[entry, undefined]])
  for (const [user] of users) {
    for (const [dependent] of user.dependents ?? []) {
      if (!users.has(dependent)) users.set(dependent, user)
    }
  }
  return users
}

/** Records that `entry` reads `source`. Throws if that would close a cycle. */
export function link(entry: EntryState, source: EntryState, isWaiting = true): void {
  // Only what reads something can lead back, so each link of a new chain needs no search.
  const users = (source.sources || source === entry) && usersOf(entry)
  if (users && users.has(source)) {
    const path = []
    for (let step: Entry | undefined = source; step; step = users.get(step)) path.push(step)
    throw new Error(`Queries load each other: ${[...path, source].map(labelOf).join(' -> ')}`)
  }

  entry.sources ??= new Set()
  source.dependents ??= new Map()
  if (!entry.sources.has(source)) source.dependents.set(entry, isWaiting)
  entry.sources.add(source)
}

/** Forgets what `entry` read. Until it loads again no source can invalidate it, so it is stale. */
export function unlink(entry: EntryState): void {
  for (const source of entry.sources ?? []) {
    entry.origin = { ...entry.origin, startTick: -1 }
    source.dependents!.delete(entry)
    requestReview(source)
  }
  entry.sources &&= undefined
}

/** Whether any of the entries that one has read through `load()` shows a pending optimistic update. */
export function readsOptimistic(sources: Iterable<Entry> = []): boolean {
  return [...sources].some((source) => source.overlay || source.origin.isOptimistic)
}

/**
 * The entries that a change of `entry` puts out of date. One that still waits will get the next
 * result. One that gave up waiting (cancelled, set, failed) is not restarted by the reply alone.
 */
export function consumersOf(entry: Entry, isReply?: boolean): Entry[] {
  return [...(entry.dependents ?? [])].flatMap(([dependent, isWaiting]) =>
    isWaiting && (isReply || dependent.load) ? [] : dependent,
  )
}
