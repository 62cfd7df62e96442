// A mutation's life as TanStack Query orders it. The call itself is a write of ours, so it has our
// queues, and shows in the devtools.

import type { Client } from '../client'
import { wallTime } from '../shared/clock'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { mutate } from '../writes'
import { containsKey, hashKey, type DefaultError, type QueryKey, type Register } from './keys'
import { mustWait, whenOnline } from './managers'
import type { AttemptOptions, Callback } from './query-options'
import { asThrown, Thrown } from './records'
import { defaultsFor, exactRetry, setupOf } from './to-client'
import { toMutation } from './to-mutation'

/** A mutation's `meta`. */
export type MutationMeta = Register extends { mutationMeta: infer Meta }
  ? Meta
  : Record<string, unknown>

/** How far a mutation has come. */
export type MutationStatus = 'idle' | 'pending' | 'success' | 'error'

/** What a mutation's functions are given last. */
export interface MutationFunctionContext<Own = Client> {
  client: Own
  meta: MutationMeta | undefined
  mutationKey?: QueryKey
}

/** The callbacks of a mutation, or of one call. `Context` is what `onMutate` returned. */
export interface MutateOptions<
  Data = unknown,
  Failure = DefaultError,
  Variables = void,
  Context = unknown,
  Own = Client,
> {
  onSuccess?:
    Callback<[Data, Variables, Context, MutationFunctionContext<Own>], unknown> | undefined
  onError?:
    | Callback<[Failure, Variables, Context | undefined, MutationFunctionContext<Own>], unknown>
    | undefined
  onSettled?:
    | Callback<
        [
          Data | undefined,
          Failure | null,
          Variables,
          Context | undefined,
          MutationFunctionContext<Own>,
        ],
        unknown
      >
    | undefined
}

/** What `useMutation` takes. `Own` is the type of the `client` that its functions are given. */
export interface UseMutationOptions<
  Data = unknown,
  Failure = DefaultError,
  Variables = void,
  Context = unknown,
  Own = Client,
>
  extends MutateOptions<Data, Failure, Variables, Context, Own>, AttemptOptions<Failure> {
  mutationFn?: Callback<[Variables, MutationFunctionContext<Own>], Promise<Data>> | undefined
  mutationKey?: QueryKey | undefined
  onMutate?:
    Callback<[Variables, MutationFunctionContext<Own>], Promise<Context> | Context> | undefined
  meta?: MutationMeta | undefined
  scope?: { id: string } | undefined
  throwOnError?: boolean | Callback<[error: Failure], boolean> | undefined
}

/** Returns its argument, typed. */
export function mutationOptions<
  Data = unknown,
  Failure = DefaultError,
  Variables = void,
  Context = unknown,
>(
  options: UseMutationOptions<Data, Failure, Variables, Context> & { mutationKey: QueryKey },
): typeof options
export function mutationOptions<
  Data = unknown,
  Failure = DefaultError,
  Variables = void,
  Context = unknown,
>(options: UseMutationOptions<Data, Failure, Variables, Context>): typeof options
export function mutationOptions(options: object): object {
  return options
}

/** What is known of one call. */
export interface MutationState<
  Data = unknown,
  Failure = DefaultError,
  Variables = unknown,
  Context = unknown,
> {
  status: MutationStatus
  data: Data | undefined
  error: Failure | null
  variables: Variables | undefined
  context: Context | undefined
  failureCount: number
  failureReason: Failure | null
  isPaused: boolean
  submittedAt: number
}

/** The options of any mutation, as the adapters handle them. */
export type AnyMutationOptions = UseMutationOptions<unknown, DefaultError, unknown>

/** One call of a mutation. Its `state` is replaced at each change. */
export interface CachedMutation {
  readonly mutationId: number
  readonly meta: MutationMeta | undefined
  options: AnyMutationOptions
  state: MutationState
}

type Rest = [mutation: CachedMutation, context: MutationFunctionContext]

/** The callbacks that hear of every mutation, before its own do. */
export interface MutationCacheConfig {
  onMutate?(variables: unknown, ...rest: Rest): unknown
  onSuccess?(data: unknown, variables: unknown, onMutateResult: unknown, ...rest: Rest): unknown
  onError?(error: DefaultError, variables: unknown, onMutateResult: unknown, ...rest: Rest): unknown
  onSettled?(
    data: unknown,
    error: DefaultError | null,
    variables: unknown,
    onMutateResult: unknown,
    ...rest: Rest
  ): unknown
}

/** TanStack Query's way to select mutations. */
export interface MutationFilters {
  mutationKey?: QueryKey | undefined
  exact?: boolean | undefined
  status?: MutationStatus | undefined
  predicate?: ((mutation: CachedMutation) => boolean) | undefined
}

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

/** A client's recent calls, each with the time until which it is kept, and who follows them. */
export const logOf = /* @__PURE__ */ lazyWeakMap((client: Client) => {
  const log = {
    calls: new Map<CachedMutation, number>(),
    followers: new Set<() => void>(),
    count: 0,
  }
  client.subscribe(({ type }) => {
    if (type !== 'clear') return
    log.calls.clear()
    for (const follower of [...log.followers]) follower()
  })
  return log
})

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
