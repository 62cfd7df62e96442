/** What TanStack Query gives every query function and mutation function. */
export interface SharedContext {
  /** There is no `QueryClient` here: reading this throws. */
  client: never
  meta: Record<string, unknown> | undefined
}

/** What a `queryFn` is given. */
export interface QueryFnContext<Key> extends SharedContext {
  queryKey: Key
  signal: AbortSignal
}

/** Adds `client` to a context. It is not enumerable, so the context can be spread or logged. */
export function withClient<Context extends object>(context: Context): Context & { client: never } {
  return Object.defineProperty(context as Context & { client: never }, 'client', {
    get() {
      throw new TypeError("There is no QueryClient in this context: use react-freshet's client")
    },
  })
}

/** Adds the signal of `source` to a context, unread: a load is abortable once it has been read. */
export function withSignal<Context extends object>(
  context: Context,
  source: { readonly signal: AbortSignal },
): Context & { signal: AbortSignal } {
  const signal = { enumerable: true, get: () => source.signal }
  return Object.defineProperty(context as Context & { signal: AbortSignal }, 'signal', signal)
}

/** The function to call. A symbol in its place is `skipToken`, which allows no call at all. */
export function callable<Fn>(queryFn: Fn | symbol | undefined): Fn {
  if (typeof queryFn === 'function') return queryFn
  throw new TypeError('A query whose queryFn is skipToken cannot be loaded')
}

/** Throws unless the options have a key, and a function or `skipToken`. */
export function checkSource(adapter: string, options: object): void {
  const { queryKey, queryFn } = Object(options) as Record<string, unknown>
  if (!Array.isArray(queryKey)) throw new TypeError(`${adapter} needs a queryKey: an array`)
  if (typeof queryFn !== 'function' && typeof queryFn !== 'symbol') {
    throw new TypeError(`${adapter} needs a queryFn: a function or skipToken`)
  }
}
