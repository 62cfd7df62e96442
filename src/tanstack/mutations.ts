// A mutation's life as TanStack Query orders it. The call itself is a write of ours, so it has our
// queues, and shows in the devtools.

import type { Client } from '../client'
import { wallTime } from '../shared/clock'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { mutate } from '../writes'
import { containsKey, hashKey, type DefaultError, type QueryKey } from './keys'
import { mustWait, whenOnline } from './managers'
import type {
  AnyMutationOptions,
  CachedMutation,
  MutationFilters,
  MutationFunctionContext,
  MutationState,
} from './mutation-options'
import { asThrown, Thrown } from './records'
import { defaultsFor, exactRetry, setupOf } from './to-client'
import { toMutation } from './to-mutation'
import { selfWaiting } from './wait-online'

/** The state of a mutation that has not been called. */
export const IDLE: MutationState = {
  status: 'idle',
  data: undefined,
  error: null,
  variables: undefined,
  context: undefined,
  failureCount: 0,
  failureReason: null,
  isPaused: false,
  submittedAt: 0,
}

interface Log {
  /** Each with the time until which it is kept. */
  readonly calls: Map<CachedMutation, number>
  readonly followers: Set<() => void>
  count: number
}

/** A client's recent calls, and who follows them. */
export const logOf = /* @__PURE__ */ lazyWeakMap((client: Client): Log => {
  const log = {
    calls: new Map<CachedMutation, number>(),
    followers: new Set<() => void>(),
    count: 0,
  }
  client.subscribe(({ type }) => type === 'clear' && forgetMutations(client))
  return log
})

/** Empties a client's log. The calls under way go on. */
export function forgetMutations(client: Client): void {
  const { calls, followers } = logOf(client)
  calls.clear()
  for (const follower of [...followers]) follower()
}

/** The recent calls that pass `filters`, oldest first. */
export function findMutations(client: Client, filters: MutationFilters = {}): CachedMutation[] {
  const { mutationKey, exact, status, predicate } = filters
  const hasKey = (key: QueryKey | undefined): boolean =>
    !!key && (exact ? hashKey(key) === hashKey(mutationKey!) : containsKey(key, mutationKey))
  return [...logOf(client).calls.keys()].filter(
    (call) =>
      (!mutationKey || hasKey(call.options.mutationKey)) &&
      (!status || call.state.status === status) &&
      (!predicate || predicate(call)),
  )
}

/** A mutation's options over the defaults of its key and its client. */
export function withMutationDefaults(client: Client, given: object): AnyMutationOptions {
  const { defaultOptions, mutationDefaults } = setupOf(client)
  const { mutationKey } = given as AnyMutationOptions
  return { ...defaultOptions?.mutations, ...defaultsFor(mutationDefaults, mutationKey), ...given }
}

/** Adds a call to the client's log, and drops those whose time is up. */
export function beginMutation(client: Client, options: AnyMutationOptions): CachedMutation {
  const log = logOf(client)
  for (const [old, until] of log.calls) if (until < wallTime()) log.calls.delete(old)
  const call = { mutationId: ++log.count, meta: options.meta, options, state: IDLE }
  log.calls.set(call, Infinity)
  return call
}

/** The last argument of a call's functions. */
export function contextOf(client: Client, { options }: CachedMutation): MutationFunctionContext {
  return { client, meta: options.meta, mutationKey: options.mutationKey }
}

type Change = (change: Partial<MutationState>) => void

/** Calls the `mutationFn`, with its retries, and throws what that threw. */
async function send(client: Client, call: CachedMutation, change: Change): Promise<unknown> {
  const { mutationKey, scope, retry = 0, retryDelay } = call.options
  const mutationFn = async (variables: unknown): Promise<unknown> => {
    if (mustWait(call.options.networkMode)) {
      change({ isPaused: true })
      await whenOnline()
    }
    if (call.state.isPaused) change({ isPaused: false })
    try {
      if (!call.options.mutationFn) throw new TypeError('A mutation needs a mutationFn')
      return await call.options.mutationFn(variables, contextOf(client, call))
    } catch (thrown) {
      change({ failureCount: call.state.failureCount + 1, failureReason: thrown as DefaultError })
      throw thrown instanceof Error ? thrown : new Thrown(thrown)
    }
  }
  const write = {
    ...toMutation({ mutationFn, mutationKey, scope }),
    ...exactRetry({ retry, retryDelay }),
  }
  selfWaiting.add(write.fn)
  try {
    return await mutate<unknown>(client, write, call.state.variables)
  } catch (error) {
    throw asThrown(error)
  }
}

/** Runs a call from `onMutate` to `onSettled`. A callback that throws before then fails it. */
export async function runMutation(
  client: Client,
  call: CachedMutation,
  variables: unknown,
): Promise<unknown> {
  const log = logOf(client)
  const change: Change = (fields) => {
    call.state = { ...call.state, ...fields }
    for (const follower of [...log.followers]) follower()
  }
  const shared = setupOf(client).mutationCache?.config ?? {}
  const last = contextOf(client, call)
  const isPaused = mustWait(call.options.networkMode)
  let context: unknown
  change({ status: 'pending', variables, isPaused, submittedAt: wallTime() })
  try {
    if (shared.onMutate) await shared.onMutate(variables, call, last)
    context = await call.options.onMutate?.(variables, last)
    if (context !== undefined) change({ context })
    const data = await send(client, call, change)
    await shared.onSuccess?.(data, variables, context, call, last)
    await call.options.onSuccess?.(data, variables, context, last)
    await shared.onSettled?.(data, null, variables, context, call, last)
    await call.options.onSettled?.(data, null, variables, context, last)
    change({ status: 'success', data, failureCount: 0, failureReason: null })
    return data
  } catch (thrown) {
    const error = thrown as DefaultError
    for (const callback of [
      () => shared.onError?.(error, variables, context, call, last),
      () => call.options.onError?.(error, variables, context, last),
      () => shared.onSettled?.(undefined, error, variables, context, call, last),
      () => call.options.onSettled?.(undefined, error, variables, context, last),
    ]) {
      try {
        await callback()
      } catch (another) {
        console.error(another)
      }
    }
    const failureCount = call.state.failureCount || 1
    change({ status: 'error', error, failureReason: error, failureCount, isPaused: false })
    throw error
  } finally {
    if (log.calls.has(call)) log.calls.set(call, wallTime() + (call.options.gcTime ?? 300_000))
  }
}
