import { toError } from '../../cache/errors'
import type { Cache } from '../../cache/model'
import { guard, report } from '../../cache/notify'
import { checkOptions } from '../../cache/settings'
import { invalidate } from '../../cache/transitions'
import { cacheOf, type Client } from '../client'
import { select } from '../match'
import type { RequestQuery } from '../query'
import type { Mutation, Update, VariablesArgument } from './definition'
import { deliver, inTurn, requestOf } from './deliver'
import { settleLayers } from './layers'
import { announce, closeWrite, writesOf, type Write } from './state'
import { touchedBy } from './touched'
import { createUpdate } from './update'

/** Throws if a definition is malformed. */
export function checkMutation(definition: Mutation<never>): void {
  const { request, fn, invalidates = [] } = Object(definition) as Mutation
  if (typeof (request ?? fn) !== 'function' || (request && fn)) {
    throw new TypeError('A mutation needs one function: request or fn')
  }
  if (!Array.isArray(invalidates) && typeof invalidates !== 'function') {
    throw new TypeError('invalidates must be a list of matches')
  }
  checkOptions(definition)
}

/**
 * Runs a write outside React. Resolves with its result once its callbacks have finished.
 *
 * @example
 * await mutate(client, { request: (id: number) => ({ url: `/todos/${id}`, method: 'DELETE' }) }, 7)
 */
export function mutate<Variables = void, Result = unknown>(
  client: Client,
  definition: Mutation<Variables, Result>,
  ...variables: VariablesArgument<NoInfer<Variables>>
): Promise<Result>
export async function mutate(
  client: Client,
  definition: Mutation<unknown>,
  variables?: unknown,
): Promise<unknown> {
  const cache = cacheOf(client)
  checkMutation(definition)
  const write = beginWrite(cache, definition, variables)

  let request: RequestQuery | undefined
  let result: unknown
  let error: Error | undefined
  const send = async (): Promise<unknown> =>
    deliver(cache, definition, write, (request = requestOf(definition, variables)))
  try {
    const delivery = writesOf(cache).courier?.(definition, write)
    result = await (delivery ?? inTurn(cache, definition.queue, send))
  } catch (thrown) {
    error = toError(thrown)
  }

  const wasCleared = write.isClosed
  if (!wasCleared) applyOutcome(cache, definition, write, request, result, error)
  if (error) report(cache, error, { kind: 'write' })

  // A clear that a callback makes before its first await is a sign-in. Any other is a sign-out.
  let ownClear = wasCleared ? undefined : cache.clearedAt
  const call = async (callback: () => unknown): Promise<void> => {
    // The callbacks of a signed-out user's write run with `client.set` turned off.
    const isSealed = (cache.isSealed = ownClear !== cache.clearedAt)
    const running = new Promise((resolve) => resolve(callback()))
    cache.isSealed = false
    if (!isSealed) ownClear = cache.clearedAt
    await running.catch((thrown: unknown) => report(cache, thrown, { kind: 'callback' }))
  }
  await call(() =>
    error ? definition.onError?.(error, variables) : definition.onSuccess?.(result, variables),
  )
  await call(() => definition.onSettled?.(result, error, variables))
  if (error) throw error
  return result
}

function beginWrite(cache: Cache, definition: Mutation<unknown>, variables: unknown): Write {
  const writes = writesOf(cache)
  const { name, queue } = definition
  const id = ++cache.clock
  const write: Write = { id, name, queue, variables, edited: new Set(), overlapped: new Set() }
  writes.pending = [...writes.pending, write]
  announce(cache, { type: 'mutate', mutation: write })
  editAllOrNothing(cache, write, false, (update) => definition.optimistic?.(variables, update))
  return write
}

/** Runs `optimistic` or `confirm`. If it throws halfway, the edits that it made are taken back. */
function editAllOrNothing(
  cache: Cache,
  write: Write,
  isConfirmed: boolean,
  edit: (update: Update) => void,
): void {
  try {
    edit(createUpdate(cache, write, isConfirmed))
  } catch (thrown) {
    report(cache, thrown, { kind: 'callback' })
    // Half a confirmation has displaced the guess already: it stays, and a reload sorts it out.
    if (isConfirmed) for (const entry of write.edited) entry.invalid = true
    else settleLayers(write, 'refused')
  }
}

/** Whether no reply came, or only a gateway's, or a success that cannot be read. */
function mayBeApplied(error: Error & { status?: number; response?: { status?: number } }): boolean {
  const status = error.status ?? error.response?.status
  return (
    status === 502 || status === 504 || /^(Network|Timeout|Parse|Validation)Error$/.test(error.name)
  )
}

function applyOutcome(
  cache: Cache,
  definition: Mutation<unknown>,
  write: Write,
  request: RequestQuery | undefined,
  result: unknown,
  error: Error | undefined,
): void {
  const writes = writesOf(cache)
  const { variables } = write
  writes.settling = write
  if (!error) {
    editAllOrNothing(cache, write, true, (update) =>
      definition.confirm?.(result, variables, update),
    )
  }
  closeWrite(cache, write)

  const verdict = !error ? 'applied' : mayBeApplied(error) ? 'unknown' : 'refused'
  settleLayers(write, verdict)
  announce(
    cache,
    error
      ? { type: 'mutate-error', mutation: write, error }
      : { type: 'mutate-success', mutation: write, result },
  )
  if (verdict !== 'refused') {
    const { invalidates } = definition
    // A function needs a result. Without one, or if it throws, the default is the best guess.
    const matches =
      typeof invalidates === 'function'
        ? guard(cache, () => (error ? undefined : invalidates(result, variables)))
        : invalidates
    guard(cache, () => {
      const url = !matches && (request ?? requestOf(definition, variables))?.url
      invalidate(
        url ? touchedBy(cache, url) : (matches ?? []).flatMap((match) => select(cache, match)),
      )
    })
  }
  writes.settling = undefined
}
