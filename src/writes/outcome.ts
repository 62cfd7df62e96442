// What the end of a write does to the cache.

import { noteChange } from '../cache/changes'
import { isFrameworkSignal } from '../cache/errors'
import type { Cache, Entry } from '../cache/model'
import { guard, report } from '../cache/notify'
import { isNetworkFailure, statusOf } from '../cache/retry'
import { markStale } from '../cache/transitions'
import { invalidateMatches } from '../client/invalidate'
import { methodOf } from '../http'
import type { Mutation, Update } from './definition'
import { putOffReloads, type ResumeReloads } from './deletion'
import { requestOf, type WriteRequest } from './deliver'
import { settleLayers } from './layers'
import { announce, closeWrite, contextOf, writesOf, type Write } from './state'
import { touchedBy } from './touched'
import { createUpdate } from './update'

/** How a write has ended. */
export interface Ending {
  /** The request that was sent, if it got that far. */
  request?: WriteRequest | undefined
  result?: unknown
  error?: Error
  isCancelled?: boolean | undefined
  /** With `awaitRefetch`: the entries that it has made stale, and all that is built on those. */
  refetched?: Set<Entry>
  /** After a DELETE: lets the deleted path reload. `mayLeave` says that a callback has run. */
  resumeReloads?: ResumeReloads
}

/** Runs `optimistic` or `confirm`. If it throws halfway, the edits that it made are taken back. */
export function editAllOrNothing(
  cache: Cache,
  write: Write,
  isConfirmed: boolean,
  edit: (update: Update) => void,
): void {
  try {
    edit(createUpdate(cache, write, isConfirmed))
  } catch (thrown) {
    report(cache, thrown, contextOf(write, 'callback'))
    // Half a confirmation has displaced the optimistic update: it stays until a reload.
    if (isConfirmed) write.edited.forEach(markStale)
    else settleLayers(cache, write, 'refused')
  }
}

/** Whether no reply came, or only a gateway's, or a success that cannot be read. */
export function mayBeApplied(error: Error): boolean {
  const status = statusOf(error)
  return (
    status === 502 ||
    status === 504 ||
    isNetworkFailure(error) ||
    /^(Parse|Validation)Error$/.test(error.name)
  )
}

/** Whether a refusal shows that the server holds something other than what the client thinks. */
function refutesCache(error: Error): boolean {
  const status = statusOf(error)
  return status >= 500 || [404, 409, 410, 412].includes(status)
}

/** Tells the client's listeners how a write has ended. */
export function announceEnding(cache: Cache, mutation: Write, { result, error }: Ending): void {
  announce(
    cache,
    error
      ? { type: 'mutate-error', mutation, error }
      : { type: 'mutate-success', mutation, result },
  )
}

/** Confirms or undoes a write's edits, and invalidates what it may have changed. */
export function applyEnding(
  cache: Cache,
  definition: Mutation<unknown>,
  write: Write,
  ending: Ending,
): void {
  const writes = writesOf(cache)
  const { result, error } = ending
  writes.settling = write
  if (!error) {
    editAllOrNothing(cache, write, true, (update) =>
      definition.confirm?.(result, write.variables, update),
    )
  }
  closeWrite(cache, write)

  // A Server Action redirects after its work as readily as in place of it.
  const isUnsure =
    error &&
    (ending.isCancelled || isFrameworkSignal(error) || mayBeApplied(error) || refutesCache(error))
  const verdict = !error ? 'applied' : isUnsure ? 'unknown' : 'refused'
  settleLayers(cache, write, verdict)
  announceEnding(cache, write, ending)
  if (verdict !== 'refused') guard(cache, () => invalidateAfter(cache, definition, write, ending))
  writes.settling = undefined
  if (!definition.awaitRefetch) return
  const refetched = (ending.refetched = new Set([...(ending.refetched ?? []), ...write.edited]))
  for (const entry of refetched) entry.dependents?.forEach((_, user) => refetched.add(user))
}

function invalidateAfter(
  cache: Cache,
  definition: Mutation<unknown>,
  write: Write,
  ending: Ending,
): void {
  const { variables, edited } = write
  const { request, result, error } = ending
  const { invalidates, awaitRefetch } = definition
  let matches = typeof invalidates === 'function' ? undefined : invalidates
  try {
    // A function needs a result. Without one, or if it throws, the default is the best guess.
    if (typeof invalidates === 'function' && !error) matches = invalidates(result, variables)
  } catch (thrown) {
    report(cache, thrown, contextOf(write, 'callback'))
  }
  const sent = request ?? guard(cache, () => requestOf(definition, variables))
  const url = !matches && !sent?.isRead && sent?.url
  const stale = url
    ? invalidateMatches(cache, touchedBy(cache, url), { isDefault: true })
    : invalidateMatches(cache, matches ?? [])
  if (awaitRefetch) ending.refetched = stale
  noteChange(cache, isAmong(edited))
  if (!sent || methodOf(sent) !== 'DELETE') return
  const resumeReloads = putOffReloads(cache, sent.url)
  // Its callbacks wait for those reloads, which therefore cannot wait for them.
  if (awaitRefetch) void resumeReloads(false)
  else ending.resumeReloads = resumeReloads
}

/** A test for some entries. Made here, so that it keeps neither them nor a write's variables alive. */
function isAmong(entries: Set<Entry>): (entry: Entry) => boolean {
  const ids = Array.from(entries, ({ id }) => id)
  return ({ id }) => ids.includes(id)
}
