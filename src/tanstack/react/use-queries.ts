import { hash, share, toError } from '../../cache'
import type { Client } from '../../client'
import * as React from 'react'
import { useClient, useDashboard } from '../../react'
import { useSuspenseDashboard } from '../../react/suspense'
import type { FetchResult } from '../../reading'
import { toKey, type DefaultError, type QueryKey } from '../keys'
import type { UseQueryOptions } from '../query-options'
import { createQueryObserver, type Plan, type QueryObserver } from './observer'
import type { DefinedUseQueryResult, UseQueryResult } from './results'

type Source = Omit<UseQueryOptions<unknown, never>, 'queryFn' | 'select'> & {
  queryFn?: { call(context: { queryKey: QueryKey; signal: AbortSignal }): unknown }['call'] | symbol
  select?: (data: never) => unknown
}

type Returned<Fn> = Fn extends (...args: never[]) => infer Result ? Awaited<Result> : never

type DataOf<Options> = Options extends { select?: infer Select; queryFn?: infer Fn }
  ? [Returned<Select>] extends [never]
    ? Returned<Fn>
    : Returned<Select>
  : unknown

type Results<Queries> = { -readonly [At in keyof Queries]: UseQueryResult<DataOf<Queries[At]>> }

type DefinedResults<Queries> = {
  -readonly [At in keyof Queries]: DefinedUseQueryResult<DataOf<Queries[At]>, DefaultError>
}

interface Request {
  queries: readonly { queryKey: QueryKey }[]
  combine?: (results: UseQueryResult[]) => unknown
}

/** Our result with a plan's `select` and placeholder, which a dashboard has not for each section. */
function refine(own: FetchResult, { options }: Plan, last?: FetchResult): FetchResult {
  const { select, placeholder } = options
  const standsIn = own.data === undefined && !own.error && placeholder !== undefined
  const input = standsIn ? placeholder : own.data
  if (input === undefined || !(select || standsIn)) return own
  let fields
  try {
    const shown = standsIn && { status: 'success', loading: false, isPlaceholder: true }
    fields = { ...shown, data: share(last?.data, select ? select(input) : input) }
  } catch (thrown) {
    fields = { status: 'error', data: undefined, error: toError(thrown) }
  }
  return share(last, { ...own, ...fields }) as FetchResult
}

interface Member {
  observe: QueryObserver
  last?: FetchResult
}

/** One render's plans, and how to finish them. */
interface Group {
  plans: Plan[]
  toResults(sections: FetchResult[]): unknown
  commit(): () => void
}

function createGroup(): (client: Client, request: Request, suspends?: boolean) => Group {
  let members = new Map<string, Member>()
  let results: UseQueryResult[] = []
  let combined: unknown

  return (client, { queries, combine }, suspends) => {
    // By key, so that a query keeps its state when the list changes around it.
    const next = new Map<string, Member>()
    for (const { queryKey } of queries) {
      let id = hash(toKey(queryKey))
      while (next.has(id)) id += '+'
      next.set(id, members.get(id) ?? { observe: createQueryObserver() })
    }
    const current = [...(members = next).values()]
    const plans = current.map(({ observe }, at) => observe(client, queries[at]!, suspends))
    return {
      plans,
      toResults(sections) {
        const fresh = plans.map((plan, at) => {
          const member = current[at]!
          const own = (member.last = refine(sections[at]!, plan, member.last))
          const throws = suspends ? own.data === undefined : plan.options.throwOnError
          if (throws && own.error && !own.fetching) throw own.error
          return plan.toResult(own)
        })
        const isSame =
          fresh.length === results.length && fresh.every((result, at) => result === results[at])
        if (!isSame) results = fresh
        return combine ? (combined = share(combined, combine(results))) : results
      },
      commit() {
        const stops = plans.map((plan) => plan.commit())
        return () => stops.forEach((stop) => stop())
      },
    }
  }
}

/** TanStack Query's `useQueries`, on `useDashboard`. */
export function useQueries<
  Queries extends readonly (Source | { queryKey: QueryKey })[],
  Combined = Results<Queries>,
>(options: {
  queries: readonly [...Queries]
  combine?: (results: Results<Queries>) => Combined
}): Combined
export function useQueries(options: object): unknown {
  const [planFor] = React.useState(createGroup)
  const group = planFor(useClient(), options as Request)
  const { sections } = useDashboard(group.plans.map(({ query }) => query))
  React.useEffect(() => group.commit())
  return group.toResults(sections as FetchResult[])
}

/** TanStack Query's `useSuspenseQueries`, on `useSuspenseDashboard`. */
export function useSuspenseQueries<
  Queries extends readonly (Source | { queryKey: QueryKey })[],
  Combined = DefinedResults<Queries>,
>(options: {
  queries: readonly [...Queries]
  combine?: (results: DefinedResults<Queries>) => Combined
}): Combined
export function useSuspenseQueries(options: object): unknown {
  const [planFor] = React.useState(createGroup)
  const group = planFor(useClient(), options as Request, true)
  const { sections } = useSuspenseDashboard(group.plans.map(({ query }) => query))
  React.useEffect(() => group.commit())
  return group.toResults(sections as FetchResult[])
}
