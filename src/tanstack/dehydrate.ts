import type { Client } from '../client'
import { dehydrate as dehydrateClient, type DehydratedState } from '../hydration'
import { clientOf } from './pairing'
import type { CachedQuery } from './query-options'
import { describe } from './records'
import { setupOf, type DefaultOptions, type ForeignClient } from './to-client'

/** Whether a query has data, and no error. */
export function defaultShouldDehydrateQuery(query: CachedQuery): boolean {
  return query.state.status === 'success'
}

/** Our `dehydrate`, with TanStack Query's choice of queries. */
export function dehydrate(
  given: Client | ForeignClient,
  options?: DefaultOptions['dehydrate'],
): DehydratedState {
  const client = clientOf(given)
  const { shouldDehydrateQuery = defaultShouldDehydrateQuery } = {
    ...setupOf(client).defaultOptions?.dehydrate,
    ...options,
  }
  return dehydrateClient(client, {
    include: (entry) => !entry.key || shouldDehydrateQuery(describe(client, entry) as CachedQuery),
  })
}

/**
 * For an app that uses both libraries: calls TanStack's `dehydrate`, and adds our client's state to
 * its result, for `HydrateBoth`.
 */
export function dehydrateBoth<Foreign extends ForeignClient, Options, State extends object>(
  theirs: (queryClient: Foreign, options?: Options) => State,
  queryClient: Foreign,
  options?: NoInfer<Options>,
): State {
  const freshet = dehydrate(queryClient, options as DefaultOptions['dehydrate'])
  return { ...theirs(queryClient, options), freshet }
}
