import type { FnQuery } from '../client'
import { hasEnv } from '../shared/dev'
import { callable, checkSource, withClient, type QueryFnContext } from './context'
import { readSettings, type ReadOptions } from './options'
import { warnOfOptions } from './warnings'

/** What TanStack's `useQuery` takes. */
export interface QuerySource<Data, Key, Failure> extends ReadOptions<Failure> {
  queryKey: Key
  /** `skipToken` disables the query. */
  queryFn?: ((context: QueryFnContext<Key>) => Data | PromiseLike<Data>) | symbol | undefined
}

/**
 * Makes a query from TanStack Query's options, such as those of a generated client. Its key is the
 * `queryKey`. In development, an option that cannot be honoured warns.
 *
 * @example
 * const { data } = useFetch(toQuery(trpc.post.byId.queryOptions({ id })))
 */
export function toQuery<Data, Key extends readonly unknown[], Failure = Error>(
  options: QuerySource<Data, Key, Failure>,
): FnQuery<Data> {
  checkSource('toQuery', options)
  if (hasEnv && process.env.NODE_ENV !== 'production') warnOfOptions('toQuery', options)
  const { queryKey, queryFn, meta } = options
  return {
    ...readSettings(options),
    key: queryKey,
    fn: ({ signal }) => callable(queryFn)(withClient({ queryKey, meta, signal })),
  }
}
