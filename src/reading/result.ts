import type { LoadOptions } from '../cache/settings'

/** The options of a reading hook. `T` is the query's data, and `S` what `select` makes of it. */
export interface UseFetchOptions<T = unknown, S = T> extends LoadOptions<T> {
  /** Picks or derives what this component needs. It renders again only when that changes. */
  select?: (data: T) => S
  /** When the query changes, go on showing the last data until the new has come. */
  keepPrevious?: boolean
  /** Shown until there is data. It goes through `select`, and is never cached. */
  placeholder?: NoInfer<T> | undefined
  /** After the query changes, wait this many milliseconds before loading. Cached data shows at once. */
  debounce?: number
  /** Throw a failed load's error to the nearest error boundary. */
  throwOnError?: boolean
}

// An alias that is not exported, so that users' declaration files can spell a narrowed result out.
type State<Status, Data, Failure, Placeholder = false> = {
  /** Whether there is data or an error to show. It narrows the other fields. */
  status: Status
  /** The data. A failed reload keeps it. */
  data: Data
  /** Why the last load failed. */
  error: Failure
  /** There is neither data nor an error yet. */
  loading: Status extends 'loading' ? true : false
  /** A load is under way or about to begin, with or without data to show meanwhile. */
  fetching: boolean
  /** A load got no reply while offline, and waits for the network. */
  paused: boolean
  /** The data is missing, invalidated or older than `staleTime`. */
  stale: boolean
  /** How many attempts have failed since the last success, retries included. */
  failures: number
  /** The data comes from `placeholder` or `keepPrevious`. */
  isPlaceholder: Placeholder
  /** When the data was loaded or set, in milliseconds since 1970. */
  updatedAt: number | undefined
  /** Loads again, fresh or not. Resolves when that is over, and never rejects. */
  refetch: () => Promise<void>
  /** Aborts the load, for every subscriber of this query. */
  cancel: () => void
}

/** The fields of a result that do not depend on its status. */
export type ResultBase = Pick<
  FetchResult,
  'fetching' | 'paused' | 'updatedAt' | 'refetch' | 'cancel'
>

/** What `useFetch` returns. Checking `status`, `loading` or `error` narrows the rest. */
export type FetchResult<T = unknown> =
  | State<'idle', undefined, undefined>
  | State<'loading', undefined, undefined>
  | State<'success', T, undefined, boolean>
  | State<'error', T | undefined, Error>
