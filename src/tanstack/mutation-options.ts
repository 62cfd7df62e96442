// The options and the state of TanStack Query's mutations.

import type { Client } from '../client'
import type { DefaultError, QueryKey, Register } from './keys'
import type { AttemptOptions, Callback } from './query-options'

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

/** A `mutationFn`. */
export type MutationFunction<Data = unknown, Variables = unknown> = (
  variables: Variables,
  context: MutationFunctionContext,
) => Promise<Data>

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
  predicate?: Callback<[mutation: CachedMutation], boolean> | undefined
}
