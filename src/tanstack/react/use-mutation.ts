import { ignore, share } from '../../cache'
import type { Client } from '../../client'
import * as React from 'react'
import { useClient, useSyncExternalStore } from '../../react'
import { hashKey, type DefaultError } from '../keys'
import type {
  AnyMutationOptions,
  CachedMutation,
  MutateOptions,
  MutationFilters,
  MutationState,
  UseMutationOptions,
} from '../mutation-options'
import {
  beginMutation,
  contextOf,
  findMutations,
  IDLE,
  logOf,
  runMutation,
  withMutationDefaults,
} from '../mutations'

type Arguments<Data, Failure, Variables, Context> = undefined extends Variables
  ? [variables?: Variables, options?: MutateOptions<Data, Failure, Variables, Context>]
  : [variables: Variables, options?: MutateOptions<Data, Failure, Variables, Context>]

/** A result's `mutate`. */
export type UseMutateFunction<
  Data = unknown,
  Failure = DefaultError,
  Variables = void,
  Context = unknown,
> = (...args: Arguments<Data, Failure, Variables, Context>) => void

/** A result's `mutateAsync`. */
export type UseMutateAsyncFunction<
  Data = unknown,
  Failure = DefaultError,
  Variables = void,
  Context = unknown,
> = (...args: Arguments<Data, Failure, Variables, Context>) => Promise<Data>

type State<Status, Data, Failure, Variables> = {
  status: Status
  data: Data
  error: Failure
  variables: Variables
  isIdle: Status extends 'idle' ? true : false
  isPending: Status extends 'pending' ? true : false
  isSuccess: Status extends 'success' ? true : false
  isError: Status extends 'error' ? true : false
}

/** What `useMutation` returns. */
export type UseMutationResult<
  Data = unknown,
  Failure = DefaultError,
  Variables = unknown,
  Context = unknown,
> = Omit<MutationState<Data, Failure, Variables, Context>, keyof State<0, 0, 0, 0>> & {
  mutate: UseMutateFunction<Data, Failure, Variables, Context>
  mutateAsync: UseMutateAsyncFunction<Data, Failure, Variables, Context>
  reset: () => void
} & (
    | State<'idle', undefined, null, undefined>
    | State<'pending', undefined, null, Variables>
    | State<'success', Data, null, Variables>
    | State<'error', undefined, Failure, Variables>
  )

type Callbacks = MutateOptions<unknown, DefaultError, unknown>

function follow(client: Client, follower: () => void): () => void {
  logOf(client).followers.add(follower)
  return () => void logOf(client).followers.delete(follower)
}

interface MutationObserver {
  setOptions(options: AnyMutationOptions): void
  subscribe(listener: () => void): () => void
  read(): UseMutationResult
}

/** Makes the state for one `useMutation`. It shows its latest call alone. */
function createMutationObserver(client: Client, options: AnyMutationOptions): MutationObserver {
  let latest: CachedMutation | undefined
  let listener: (() => void) | undefined
  let shown: { state: MutationState; result: UseMutationResult } | undefined

  function tell(call: CachedMutation, callbacks: Callbacks | undefined): void {
    if (call !== latest || !listener) return
    const { status, data, error, variables, context } = call.state
    const last = contextOf(client, call)
    for (const callback of [
      status === 'success'
        ? () => callbacks?.onSuccess?.(data, variables, context, last)
        : () => callbacks?.onError?.(error!, variables, context, last),
      () => callbacks?.onSettled?.(data, error, variables, context, last),
    ]) {
      try {
        callback()
      } catch (thrown) {
        console.error(thrown)
      }
    }
  }

  function mutateAsync(variables?: unknown, callbacks?: Callbacks): Promise<unknown> {
    const call = (latest = beginMutation(client, options))
    return runMutation(client, call, variables).finally(() => tell(call, callbacks))
  }

  const functions = {
    mutateAsync,
    mutate: (variables?: unknown, callbacks?: Callbacks): void =>
      void mutateAsync(variables, callbacks).catch(ignore),
    reset(): void {
      latest = undefined
      listener?.()
    },
  }

  return {
    setOptions(next) {
      const [before, after] = [options.mutationKey, next.mutationKey]
      options = next
      if (before && after && hashKey(before) !== hashKey(after)) functions.reset()
      else if (latest?.state.status === 'pending') latest.options = next
    },
    subscribe(next) {
      const stop = follow(client, (listener = next))
      return () => (listener = void stop())
    },
    read() {
      const state = latest?.state ?? IDLE
      if (shown?.state === state) return shown.result
      const { status } = state
      const flags = {
        isIdle: status === 'idle',
        isPending: status === 'pending',
        isSuccess: status === 'success',
        isError: status === 'error',
      }
      shown = { state, result: { ...state, ...flags, ...functions } as UseMutationResult }
      return shown.result
    },
  }
}

/** TanStack Query's `useMutation`, with `onMutate` and its context. */
export function useMutation<
  Data = unknown,
  Failure = DefaultError,
  Variables = void,
  Context = unknown,
>(
  options: UseMutationOptions<Data, Failure, Variables, Context>,
): UseMutationResult<Data, Failure, Variables, Context>
// For options that are typed by TanStack Query, as a generator's are.
export function useMutation<
  Data = unknown,
  Failure = DefaultError,
  Variables = void,
  Context = unknown,
>(
  options: UseMutationOptions<Data, Failure, Variables, Context, never>,
): UseMutationResult<Data, Failure, Variables, Context>
export function useMutation(given: object): unknown {
  const client = useClient()
  const options = withMutationDefaults(client, given)
  const [observer] = React.useState(() => createMutationObserver(client, options))
  React.useEffect(() => observer.setOptions(options))
  const result = useSyncExternalStore(observer.subscribe, observer.read, observer.read)
  const { throwOnError } = options
  if (!result.isError) return result
  const throws = typeof throwOnError === 'function' ? throwOnError(result.error) : throwOnError
  if (throws) throw result.error
  return result
}

/** Makes a function that returns the last value again while the new one equals it. */
function createKeeper(): (value: unknown) => unknown {
  let last: unknown
  return (value) => (last = share(last, value))
}

/** TanStack Query's `useMutationState`. It knows the calls of the `useMutation` beside it. */
export function useMutationState<Result = MutationState>(options?: {
  filters?: MutationFilters
  select?: (mutation: CachedMutation) => Result
}): Result[] {
  const client = useClient()
  const [keep] = React.useState(createKeeper)
  const subscribe = React.useCallback((listener: () => void) => follow(client, listener), [client])
  const { filters, select = (call: CachedMutation) => call.state } = options ?? {}
  // A `select` may make what never compares equal, such as a Date, so the store watches the states.
  const readStates = (): unknown => keep(findMutations(client, filters).map(({ state }) => state))
  useSyncExternalStore(subscribe, readStates, readStates)
  const [keepSelected] = React.useState(createKeeper)
  return keepSelected(findMutations(client, filters).map((call) => select(call))) as Result[]
}

/** TanStack Query's `useIsMutating`. It counts the calls of the `useMutation` beside it. */
export function useIsMutating(filters?: MutationFilters): number {
  return useMutationState({ filters: { ...filters, status: 'pending' } }).length
}
