import type { ComponentType, ReactElement, ReactNode } from 'react'
import * as React from 'react'
import type { DehydratedState } from '../../hydration'
import { useClient, useIsFetching as useLoadCount } from '../../react'
import { Hydrate } from '../../react/suspense'
import type { DefaultError, QueryKey } from '../keys'
import { asQueryClient } from '../query-client'
import type { UseInfiniteQueryOptions, UseQueryOptions } from '../query-options'
import { matchOf, type QueryFilters } from '../records'

/** TanStack Query's `useIsFetching`. */
export function useIsFetching(filters?: QueryFilters): number {
  return useLoadCount(matchOf(useClient(), filters))
}

/** TanStack Query's `usePrefetchQuery`: starts a load during the render, if the query has no entry. */
export function usePrefetchQuery<
  FnData = unknown,
  Failure = DefaultError,
  Data = FnData,
  Key extends QueryKey = QueryKey,
>(options: UseQueryOptions<FnData, Failure, Data, Key>): void {
  const client = asQueryClient(useClient())
  if (!client.getQueryState(options.queryKey)) void client.prefetchQuery(options)
}

/** `usePrefetchQuery` for an infinite query. */
export function usePrefetchInfiniteQuery<
  Page = unknown,
  Failure = DefaultError,
  Data = Page,
  Key extends QueryKey = QueryKey,
  Cursor = unknown,
>(options: UseInfiniteQueryOptions<Page, Failure, Data, Key, Cursor> & { pages?: number }): void {
  const client = asQueryClient(useClient())
  if (!client.getQueryState(options.queryKey)) void client.prefetchInfiniteQuery(options)
}

interface Resetter {
  reset(): void
}

const resetter: Resetter = { reset() {} }

/** Its `reset` has nothing to do: here a failed query loads again when any error boundary resets. */
export function useQueryErrorResetBoundary(): Resetter {
  return resetter
}

/** Renders its children. See `useQueryErrorResetBoundary`. */
export function QueryErrorResetBoundary({
  children,
}: {
  children: ReactNode | ((value: Resetter) => ReactNode)
}): ReactElement {
  const content = typeof children === 'function' ? children(resetter) : children
  return React.createElement(React.Fragment, null, content)
}

/** Hydrates both libraries from a state of `dehydrateBoth`. `theirs` is TanStack's `HydrationBoundary`. */
export function HydrateBoth<State>({
  theirs,
  state,
  children,
}: {
  theirs: ComponentType<{ state: State; children?: ReactNode }>
  state: NoInfer<State>
  children?: ReactNode
}): ReactElement {
  const ours = (state as { freshet?: DehydratedState } | null | undefined)?.freshet
  const inner = React.createElement(Hydrate, { state: ours }, children)
  return React.createElement(theirs, { state }, inner)
}
