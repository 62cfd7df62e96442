import type { FnQuery } from '../client'
import { callable, checkSource, withClient, withSignal, type QueryFnContext } from './context'
import { toKey } from './keys'
import { readSettings, type ReadOptions } from './options'
import { checkAdaptable } from './refusals'

/** What TanStack's `useQuery` takes. */
export interface QuerySource<Data, Key, Failure> extends ReadOptions<Failure> {
  queryKey: Key
  /** `skipToken` disables the query. */
  queryFn?: ((context: QueryFnContext<Key>) => Data | PromiseLike<Data>) | symbol | undefined
}

/**
 * Makes a query from TanStack Query's options, such as those of a generated client. Its key is the
 * `queryKey`, less any headers. An option that cannot be obeyed throws.
 *
 * @example
 * const { data } = useFetch(toQuery(trpc.post.byId.queryOptions({ id })))
 */
export function toQuery<Data, Key extends readonly unknown[], Failure = Error>(
  options: QuerySource<Data, Key, Failure>,
): FnQuery<Data> {
  checkSource('toQuery', options)
  checkAdaptable('toQuery', options)
  const { queryKey, queryFn, meta } = options
  return {
    ...readSettings(options),
    key: toKey(queryKey),
    fn: (own) => callable(queryFn)(withClient(withSignal({ queryKey, meta }, own))),
  }
}
