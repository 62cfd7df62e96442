import { actAs, sessionOfCaller } from '../cache/actor'
import { abortError, isFrameworkSignal, toError } from '../cache/errors'
import type { Cache } from '../cache/model'
import { report } from '../cache/notify'
import { checkSession, isOpen, type Actor, type Session } from '../cache/session'
import { checkOptions } from '../cache/settings'
import { abortable } from '../cache/timers'
import { cacheOf, type Client } from '../client/client'
import { warnOfUnknownFields } from '../client/unknown-fields'
import { hasEnv } from '../shared/dev'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { CheckedMutation, Mutation, MutationCallbacks, VariablesArgument } from './definition'
import type { AfterTransitions } from './deletion'
import { deliver, inTurn, requestOf, type AdaptedMutation } from './deliver'
import { holdRefetches } from './layers'
import { applyEnding, editAllOrNothing, type Ending } from './outcome'
import { announce, writesOf, type Write } from './state'

/** One call of a write, as its caller follows it. */
export interface Call extends Actor {
  /** Cancels the write. */
  readonly signal?: AbortSignal
  /** The caller's own callbacks, if it still wants them called. */
  callbacks?(): MutationCallbacks<unknown, unknown> | undefined
  /** Set if the caller is a hook. */
  readonly afterTransitions?: AfterTransitions
}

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
  const write = beginWrite(cache, definition, variables, call)
  let leaveQueue!: () => void
  const ending = await send(cache, definition, write, new Promise((end) => (leaveQueue = end)))

  const isDisowned = (): boolean => !isOpen(call.session)
  if (!write.isClosed) actAs(cache, call, () => applyEnding(cache, definition, write, ending))
  leaveQueue()
  const { result, error } = isDisowned() ? { error: abortError(), result: undefined } : ending
  const isCalledOff = isDisowned() || (!!error && !!write.signal?.aborted)
  if (error && !isCalledOff) actAs(cache, call, () => report(cache, error, { kind: 'write' }))

  let steering: unknown = isFrameworkSignal(error) && error
  const isUntold = isCalledOff || !!steering
  const run = async (callback: () => unknown): Promise<void> => {
    const isGuest = call.session === cache.session && call.session.user === null
    try {
      await actAs(cache, call, callback)
    } catch (thrown) {
      if (isFrameworkSignal(thrown)) steering ||= thrown
      else report(cache, thrown, { kind: 'callback' })
    }
    // A sign-in may name its user after an `await`, and a guest has nothing to keep from them.
    if (isGuest) call.session = cache.session
  }
  for (const callbacksOf of [() => definition, () => call.callbacks?.()]) {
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
  const mayLeave = [definition, call.callbacks?.()].some((own) => own?.onSuccess ?? own?.onSettled)
  void ending.resumeReloads?.(mayLeave, call.afterTransitions)
  if (steering) throw steering
  if (isDisowned()) throw abortError()
  if (error) throw error
  return result
}

function beginWrite(
  cache: Cache,
  definition: Mutation<unknown>,
  variables: unknown,
  { session, signal }: Call,
): Write {
  const writes = writesOf(cache)
  const { name, queue } = definition
  const write: Write = {
    id: ++cache.clock,
    rank: cache.clock,
    isReplay: (definition as AdaptedMutation).isReplay,
    name,
    queue,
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

/** What to call when a session ends. They share a listener, as Node warns of more than ten. */
const waitsOf = /* @__PURE__ */ lazyWeakMap(({ signal }: Session) => {
  const waits = new Set<() => void>()
  signal.addEventListener('abort', () => waits.forEach((end) => end()))
  return waits
})

/** Delivers a write, and resolves with how that ended. */
async function send(
  cache: Cache,
  definition: Mutation<unknown>,
  write: Write,
  ended: Promise<void>,
): Promise<Ending> {
  const { session, signal, variables } = write
  const ending: Ending = {}
  const sendHere = async (): Promise<unknown> =>
    deliver(cache, definition, write, (ending.request = requestOf(definition, variables)))
  try {
    ending.result = await abortable(signal, (resolve, reject) => {
      let delivery: Promise<unknown> | undefined
      for (const { transport } of writesOf(cache).plugins)
        delivery ??= transport?.(definition, write)
      ;(delivery ?? inTurn(write, ended, sendHere)).then(resolve, reject)
      // A request that is on its way runs to its end, so that it is not lost. Only the wait is over.
      const disown = (): void => reject(abortError())
      const waits = waitsOf(session).add(disown)
      return () => void waits.delete(disown)
    })
  } catch (thrown) {
    ending.error = toError(thrown)
  }
  return ending
}
