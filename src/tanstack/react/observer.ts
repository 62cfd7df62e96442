// What one of the reading hooks keeps for each query, on top of what our own hook does.

import { hash, share } from '../../cache'
import { getAll, type Client, type FnQuery } from '../../client'
import type { InfiniteData, InfiniteQuery, InfiniteResult } from '../../lists'
import type { FetchResult, UseFetchOptions } from '../../reading'
import type { QueryKey } from '../keys'
import { focusSwitch, onlineSwitch } from '../managers'
import type { RefetchOptions } from '../client-types'
import { keepPreviousData, type AnyOptions } from '../query-options'
import { lookUp, openRecord, peekRecord } from '../records'
import { resolve, seed, valueOf } from '../resolve'
import { withDefaults } from '../to-client'
import { toResult, type Origin, type UseQueryResult } from './results'

/** One render's query, as our hooks take it. */
export interface Plan {
  readonly query: FnQuery & InfiniteQuery
  readonly options: UseFetchOptions
  /** TanStack's result for our hook's. */
  toResult(own: FetchResult): UseQueryResult
  /** For an effect. Returns its clean-up. */
  commit(): () => void
}

/** Makes the plan of each render. */
export type QueryObserver = (client: Client, given: object, suspends?: boolean) => Plan

/** The render on screen. */
interface Shown {
  origin: Origin
  all: AnyOptions
  query: FnQuery & InfiniteQuery
  own: FetchResult
}

/** A query that suspends is fresh for this long, or it would load again as soon as it mounts. */
const SUSPENSE_STALE_TIME = 1000
const DEPEND_ON_QUERY = ['enabled', 'staleTime', 'throwOnError'] as const

/** A result as the cache has it now, since the hook's own waits for React to render. */
function current({ origin, all, query, own }: Shown): UseQueryResult {
  const [entry] = getAll(origin.client, { key: origin.key })
  const { data, error, updatedAt } = entry ?? {}
  const { pages = [], cursors = [] } = (('next' in query && data) || {}) as Partial<InfiniteData>
  const has = (beyond: InfiniteQuery['previous'], at: number): boolean =>
    !!pages.length && beyond?.(pages[at], cursors[at], pages, cursors) != null
  const now = {
    ...own,
    ...('next' in query && {
      hasNext: has(query.next, pages.length - 1),
      hasPrevious: has(query.previous, 0),
      fetchingNext: false,
      fetchingPrevious: false,
    }),
    status: error ? 'error' : data === undefined ? 'idle' : 'success',
    data: data !== undefined && all.select ? share(own.data, all.select(data)) : data,
    error,
    updatedAt,
    loading: false,
    fetching: peekRecord(origin.client, origin.key).fetchStatus === 'fetching',
    isPlaceholder: false,
  }
  return toResult(now as FetchResult, origin)
}

/** Makes the state for one query of one hook. */
export function createQueryObserver(): QueryObserver {
  let shown: Shown | undefined
  /** The last render. A child's effect may call `refetch` before this hook's own effect has run. */
  let rendered: Shown | undefined
  /** The last key that had data, for `placeholderData`. */
  let previous: { key: QueryKey; data: unknown } | undefined

  const action =
    (name: keyof Origin['actions'], ownName: 'refetch' | 'fetchNext' | 'fetchPrevious') =>
    async (options?: RefetchOptions): Promise<unknown> => {
      if (shown?.origin !== rendered!.origin) await undefined
      const target = shown ?? rendered!
      const { origin, own, query } = target
      const { observers, fetchStatus } = peekRecord(origin.client, origin.key)
      const isJoining = options?.cancelRefetch === false && fetchStatus === 'fetching'
      origin.lastAction = name
      // Our own `refetch` does nothing once its hook has gone.
      if (isJoining || (name === 'refetch' && !observers.has(actions))) {
        await origin.client.prefetch(query, { staleTime: 0 })
      } else await (own as InfiniteResult)[ownName]()
      const result = current(target)
      if (options?.throwOnError && result.isError) throw result.error
      return result
    }
  const actions: Origin['actions'] = {
    refetch: action('refetch', 'refetch'),
    fetchNextPage: action('fetchNextPage', 'fetchNext'),
    fetchPreviousPage: action('fetchPreviousPage', 'fetchPrevious'),
  }

  function originFor(client: Client, key: QueryKey): Origin {
    const known = [shown?.origin, rendered?.origin].find(
      (origin) => origin?.client === client && hash(origin.key) === hash(key),
    )
    const { dataUpdateCount, errorUpdateCount } = peekRecord(client, key)
    const outcomesAtMount = dataUpdateCount + errorUpdateCount
    return known ?? { client, key, actions, isOn: true, outcomesAtMount }
  }

  function placeholderFor({ client, key }: Origin, { placeholderData }: AnyOptions): unknown {
    if (typeof placeholderData !== 'function') return placeholderData
    if (client.get({ key }) !== undefined) return undefined
    if (placeholderData === keepPreviousData) return previous?.data
    return placeholderData(previous?.data, previous && lookUp(client, previous.key))
  }

  function commit(render: Shown): () => void {
    const { origin, all, own } = (shown = render)
    const { client, key } = origin
    const record = openRecord(client, key)
    record.lastOptions = all
    record.observers.set(actions, origin.isOn)
    const always = (option: AnyOptions['refetchOnMount']) => (isBack: boolean) => {
      if (!isBack || !origin.isOn || record.fetchStatus !== 'idle') return
      if (valueOf(client, all, option) === 'always') void own.refetch()
    }
    const mayBeAlways = (option: unknown): unknown => option && option !== true
    const { refetchOnWindowFocus: onFocus, refetchOnReconnect: onReconnect } = all
    const stops = [
      mayBeAlways(onFocus) && focusSwitch.subscribe(always(onFocus)),
      mayBeAlways(onReconnect) && onlineSwitch.subscribe(always(onReconnect)),
    ] as ((() => void) | undefined)[]
    return () => {
      record.observers.delete(actions)
      for (const stop of stops) if (stop) stop()
    }
  }

  return (client, given, suspends) => {
    const all = withDefaults(client, given)
    const query = resolve(client, suspends ? { ...all, enabled: undefined } : all)
    if (suspends) query.staleTime = Math.max(query.staleTime ?? 0, SUSPENSE_STALE_TIME)
    seed(client, all, query)
    const origin = originFor(client, query.key)
    origin.isOn = query.enabled !== false
    origin.networkMode = all.networkMode

    if (shown && typeof all.placeholderData === 'function') {
      const { key } = shown.origin
      const data = shown.origin.client.get({ key })
      if (data !== undefined) previous = { key, data }
    }
    const { select, throwOnError } = all
    const throws = (): boolean => {
      if (typeof throwOnError !== 'function') return !!throwOnError
      const cached = lookUp(client, query.key)
      return cached.state.status === 'error' && throwOnError(cached.state.error, cached)
    }
    let render: Shown
    return {
      query,
      options: suspends
        ? { select }
        : { select, placeholder: placeholderFor(origin, all), throwOnError: throws() },
      toResult(own) {
        rendered = render = { origin, all, query, own }
        // Reading these has the component render, and so ask those functions again.
        if (DEPEND_ON_QUERY.some((name) => typeof all[name] === 'function')) {
          void [own.data, own.error, own.fetching]
        }
        return toResult(own, origin)
      },
      commit: () => commit(render),
    }
  }
}
