import type { Mutation } from '../writes'
import { withClient, type SharedContext } from './context'
import { defined, retrySettings, type RetryOptions } from './options'
import { checkAdaptable } from './refusals'

/** What a `mutationFn` and the callbacks are given last. */
export interface MutationFnContext extends SharedContext {
  mutationKey?: readonly unknown[]
}

/** A callback's last arguments. The first would be the result of `onMutate`, which is refused. */
type Rest = [onMutateResult: never, context: MutationFnContext]

/** What TanStack's `useMutation` takes. */
export interface MutationSource<Variables, Result, Failure> extends RetryOptions<Failure> {
  mutationFn?:
    ((variables: Variables, context: MutationFnContext) => Result | PromiseLike<Result>) | undefined
  /** Its strings, joined by dots, are the write's `name`. */
  mutationKey?: readonly unknown[] | undefined
  /** Its `id` is the write's `queue`. */
  scope?: { id: string } | undefined
  onSuccess?: ((result: Result, variables: Variables, ...rest: Rest) => unknown) | undefined
  onError?: ((error: Failure, variables: Variables, ...rest: Rest) => unknown) | undefined
  onSettled?:
    | ((
        result: Result | undefined,
        error: Failure | null,
        variables: Variables,
        ...rest: Rest
      ) => unknown)
    | undefined
}

/**
 * Makes a write from TanStack Query's options. As there, it invalidates nothing by itself: spread
 * it to add `invalidates` or `optimistic`.
 *
 * @example
 * const add = useMutation({
 *   ...toMutation(trpc.post.add.mutationOptions()),
 *   invalidates: [{ like: trpc.post.pathKey() }],
 * })
 */
export function toMutation<Variables = void, Result = unknown, Failure = Error>(
  options: MutationSource<Variables, Result, Failure>,
): Extract<Mutation<Variables, Result>, { request?: undefined }> {
  const mutationFn = options?.mutationFn
  if (typeof mutationFn !== 'function') {
    throw new TypeError('toMutation needs a mutationFn: a function')
  }
  checkAdaptable('toMutation', options)

  const { mutationKey, meta, onSuccess, onError, onSettled } = options
  const context = withClient({ mutationKey, meta })
  const rest: Rest = [undefined as never, context]
  const words = mutationKey?.flat().filter((part) => typeof part === 'string')
  return defined({
    ...retrySettings(options),
    name: words?.join('.') || undefined,
    queue: options.scope?.id,
    fn: (variables) => mutationFn(variables, context),
    onSuccess: onSuccess && ((result, variables) => onSuccess(result, variables, ...rest)),
    onError: onError && ((error, variables) => onError(error as Failure, variables, ...rest)),
    onSettled:
      onSettled &&
      ((result, error, variables) =>
        onSettled(result, (error ?? null) as Failure | null, variables, ...rest)),
  })
}
