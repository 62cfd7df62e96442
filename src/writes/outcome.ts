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
import { announce, closeWrite, writesOf, type Write } from './state'
import { touchedBy } from './touched'
import { createUpdate } from './update'

/** How a write has ended. */
export interface Ending {
  /** The request that was sent, if it got that far. */
  request?: WriteRequest
  result?: unknown
  error?: Error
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
    report(cache, thrown, { kind: 'callback' })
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
    error && (write.signal?.aborted || isFrameworkSignal(error) || mayBeApplied(error))
  const verdict = !error ? 'applied' : isUnsure ? 'unknown' : 'refused'
  settleLayers(cache, write, verdict)
  announce(
    cache,
    error
      ? { type: 'mutate-error', mutation: write, error }
      : { type: 'mutate-success', mutation: write, result },
  )
  if (verdict !== 'refused') guard(cache, () => invalidateAfter(cache, definition, write, ending))
  writes.settling = undefined
}

function invalidateAfter(
  cache: Cache,
  definition: Mutation<unknown>,
  { variables, edited }: Write,
  ending: Ending,
): void {
  const { request, result, error } = ending
  const { invalidates } = definition
  // A function needs a result. Without one, or if it throws, the default is the best guess.
  const matches =
    typeof invalidates === 'function'
      ? guard(cache, () => (error ? undefined : invalidates(result, variables)))
      : invalidates
  const sent = request ?? guard(cache, () => requestOf(definition, variables))
  const url = !matches && !sent?.isRead && sent?.url
  invalidateMatches(cache, url ? touchedBy(url) : (matches ?? []))
  noteChange(cache, isAmong(edited))
  if (sent && methodOf(sent) === 'DELETE') ending.resumeReloads = putOffReloads(cache, sent.url)
}

/** A test for some entries. Made here, so that it keeps neither them nor a write's variables alive. */
function isAmong(entries: Set<Entry>): (entry: Entry) => boolean {
  const ids = Array.from(entries, ({ id }) => id)
  return ({ id }) => ids.includes(id)
}
