import { actAs, sessionOfCaller } from '../cache/actor'
import { abortError, isFrameworkSignal } from '../cache/errors'
import type { Cache } from '../cache/model'
import { guard, report, whenSettled } from '../cache/notify'
import { checkSession, isOpen, type Actor } from '../cache/session'
import { checkOptions } from '../cache/settings'
import { cacheOf, type Client } from '../client/client'
import { warnOfUnknownFields } from '../client/unknown-fields'
import { departures } from '../shared/deferral'
import { hasEnv } from '../shared/dev'
import type { CheckedMutation, Mutation, MutationCallbacks, VariablesArgument } from './definition'
import type { AfterTransitions } from './deletion'
import type { AdaptedMutation } from './deliver'
import { holdRefetches } from './layers'
import { announceEnding, applyEnding, editAllOrNothing } from './outcome'
import { send, type Sending } from './send'
import { announce, contextOf, writesOf, type Write } from './state'

/** One call of a write, as its caller follows it. */
export interface Call extends Actor {
  /** Cancels the write. */
  readonly signal?: AbortSignal
  /** The caller's own callbacks, if it still wants them called. */
  callbacks?(): MutationCallbacks<unknown, unknown> | undefined
  /** Set if the caller is a hook. */
  readonly afterTransitions?: AfterTransitions
  /** What the calls of one hook share. Only such calls take each other's place. */
  readonly caller?: object
  /** Set as the write begins. */
  sending?: Sending
  /** Set if the write has ended by being cancelled. */
  isCancelled?: boolean | undefined
}

/** Throws if a definition is malformed. */
export function checkMutation(definition: Mutation<never>): void {
  const { request, fn, invalidates = [], queue = false } = Object(definition) as Mutation
  if (typeof (request ?? fn) !== 'function' || (request && fn)) {
    throw new TypeError('A mutation needs one function: request or fn')
  }
  if (!Array.isArray(invalidates) && typeof invalidates !== 'function') {
    throw new TypeError('invalidates must be a list of matches')
  }
  if (queue !== false && !['string', 'function'].includes(typeof queue)) {
    throw new TypeError('queue must be a name, a function that gives one, or false')
  }
  checkOptions(definition)
  if (hasEnv && process.env.NODE_ENV !== 'production') warnOfUnknownFields(definition, 'mutation')
}

/**
 * Runs a write outside React. Resolves with its result once its callbacks have finished.
 *
 * @example
 * await mutate(client, { request: (id: number) => ({ url: `/todos/${id}`, method: 'DELETE' }) }, 7)
 */
export function mutate<Variables = void, Result = unknown, Field extends PropertyKey = 'url'>(
  client: Client,
  definition: CheckedMutation<Variables, Result, Field>,
  ...variables: VariablesArgument<NoInfer<Variables>>
): Promise<Result>
export async function mutate(
  client: Client,
  definition: Mutation<unknown>,
  variables?: unknown,
): Promise<unknown> {
  const cache = cacheOf(client)
  return runWrite(cache, definition, variables, { session: sessionOfCaller(cache) })
}

/** Runs a write from its optimistic updates to its callbacks. */
export async function runWrite(
  cache: Cache,
  definition: Mutation<unknown>,
  variables: unknown,
  call: Call,
): Promise<unknown> {
  checkMutation(definition)
  checkSession(call.session)
  const controller = new AbortController()
  const cancel = (reason: unknown): void => controller.abort(reason)
  call.signal?.addEventListener('abort', () => cancel(call.signal!.reason))
  if (call.signal?.aborted) cancel(call.signal.reason)
  const write = beginWrite(cache, definition, variables, call, controller.signal)
  const caller = call.caller ?? definition.request ?? definition.fn
  const [sending, delivery] = send(cache, definition, write, caller, cancel)
  call.sending = sending
  let ending = await delivery

  const { inherited } = sending
  const isDisowned = (): boolean => !isOpen(call.session)
  if (inherited) {
    ending = await inherited
    if (!isDisowned()) announceEnding(cache, write, ending)
  } else {
    if (!write.isClosed) actAs(cache, call, () => applyEnding(cache, definition, write, ending))
    sending.place?.leave()
    if (ending.refetched) await Promise.all([...ending.refetched].map(whenSettled))
  }
  const { result, error } = isDisowned() ? { error: abortError(), result: undefined } : ending
  const isCalledOff = isDisowned() || (call.isCancelled = ending.isCancelled)
  if (error && !isCalledOff && !inherited)
    actAs(cache, call, () => report(cache, error, contextOf(write, 'write')))

  let steering: unknown = isFrameworkSignal(error) && error
  const isUntold = isCalledOff || !!steering
  const run = async (callback: () => unknown): Promise<void> => {
    const isGuest = call.session === cache.session && call.session.user === null
    try {
      await actAs(cache, call, callback)
    } catch (thrown) {
      if (isFrameworkSignal(thrown)) steering ||= thrown
      else report(cache, thrown, contextOf(write, 'callback'))
    }
    // A sign-in may name its user after an `await`, and a guest has nothing to keep from them.
    if (isGuest) call.session = cache.session
  }
  const callBack = async (
    callbacksOf: () => MutationCallbacks<unknown, unknown> | undefined,
  ): Promise<void> => {
    if (!isUntold && !isDisowned()) {
      await run(() =>
        error
          ? callbacksOf()?.onError?.(error, variables)
          : callbacksOf()?.onSuccess?.(result, variables),
      )
    }
    await run(() =>
      isDisowned()
        ? callbacksOf()?.onSettled?.(undefined, error ?? abortError(), variables)
        : callbacksOf()?.onSettled?.(result, error, variables),
    )
  }
  // The definition's callbacks are about the request, and run once however many calls it stands for.
  if (!inherited) await callBack(() => definition)
  // Oldest first, so that the newest call has the last word.
  const replaced = sending.replaced.splice(0).sort((one, other) => one.id - other.id)
  for (const { tell } of replaced) tell(ending)
  if (replaced.length) await undefined
  await callBack(() => call.callbacks?.())

  const mayLeave = [definition, call.callbacks?.()].some((own) => own?.onSuccess ?? own?.onSettled)
  if (!inherited) void ending.resumeReloads?.(mayLeave, call.afterTransitions)
  if (steering) throw steering
  if (isDisowned()) throw abortError()
  if (error) throw error
  return result
}

function beginWrite(
  cache: Cache,
  definition: Mutation<unknown>,
  variables: unknown,
  { session }: Call,
  signal: AbortSignal,
): Write {
  const writes = writesOf(cache)
  const { name, queue, meta } = definition
  // If the function throws, the write goes on in its default queue.
  const queueName = typeof queue === 'function' ? guard(cache, () => queue(variables)) : queue
  const write: Write = {
    id: ++cache.clock,
    rank: cache.clock,
    departures: Math.min(departures.atCall, departures.count),
    isReplay: (definition as AdaptedMutation).isReplay,
    name,
    queue: queueName === false || queueName == null ? undefined : String(queueName),
    meta,
    variables,
    session,
    signal,
    edited: new Set(),
    overlapped: new Set(),
    changed: new Set(),
  }
  writes.pending = [...writes.pending, write]
  holdRefetches(write)
  announce(cache, { type: 'mutate', mutation: write })
  editAllOrNothing(cache, write, false, (update) => definition.optimistic?.(variables, update))
  return write
}
