import type { CacheEvent, ErrorContext, StatusSource } from '../cache/events'
import type { Cache } from '../cache/model'
import type { LoadOptions, ReloadOptions } from '../cache/settings'
import type { HttpOptions } from '../http'
import type { InfiniteData, InfiniteQuery } from '../lists/definition'
import type { MutationEvent } from '../writes/definition'
import type { Match } from './match'
import type {
  Bodies,
  BodyQuery,
  Query,
  QueryRef,
  ReplyOf,
  ReplyQuery,
  Requester,
  SchemaQuery,
} from './query'
import type { UserSource } from './user'

/** Any string but `query('/me')`, which as an id would make all users one. */
type NotAQuery = string & { readonly '~data'?: never }

/** The options of `createClient`: how it talks HTTP, and the defaults of its queries. */
export interface ClientOptions extends HttpOptions, Omit<LoadOptions, 'enabled'> {
  /**
   * Who is signed in. Hydrated, stored and shared data reaches no other user.
   *
   * - `userFrom(query, getId)`: the server says.
   * - An id, or `null` for a guest: the app says, and calls `setUser` at each change.
   * - `false`: the app has no accounts.
   */
  user?: UserSource | NotAQuery | number | null | false | undefined
  /** The most entries to keep. The least recently used go first, never one in use. Default 10,000. */
  maxEntries?: number
  /** Called once for each load or write that fails for good, and for a callback that throws. */
  onError?: (error: Error, context: ErrorContext) => void
  /** Whether the app is in front. Default: the page's visibility and focus events. */
  focusSource?: StatusSource
  /** Whether the device is online. Default: `navigator.onLine` and its events. */
  onlineSource?: StatusSource
}

/** The options of one `client.fetch`. */
export interface ClientFetchOptions extends Pick<
  LoadOptions,
  'staleTime' | 'gcTime' | 'retry' | 'retryDelay' | 'timeout'
> {
  /** For a list: how many pages it should hold at least. It keeps any more that it has. Default 1. */
  pages?: number | undefined
  /** Rejects this call. The request is aborted too, unless someone else waits for it. */
  signal?: AbortSignal | undefined
}

/** What `client.subscribe` reports. More types may be added, so ignore those you don't know. */
export type ClientEvent = CacheEvent | MutationEvent

/** A cache, and the way to an API. Its functions need no `this`. */
export interface Client {
  /** The query's data: from the cache if it is fresh, else loaded. */
  fetch<T>(query: SchemaQuery<T>, options?: ClientFetchOptions): Promise<T>
  fetch<Body = unknown, Name extends string = string, As extends string = 'json'>(
    query: ReplyQuery<Body, Name, As>,
    options?: ClientFetchOptions,
  ): Promise<ReplyOf<Body, Name, As>>
  fetch<As extends keyof Bodies>(
    query: BodyQuery<As>,
    options?: ClientFetchOptions,
  ): Promise<Bodies[As]>
  fetch<Page, Cursor>(
    list: InfiniteQuery<Page, Cursor>,
    options?: ClientFetchOptions,
  ): Promise<InfiniteData<Page, Cursor>>
  fetch<T = unknown>(query: Query<T>, options?: ClientFetchOptions): Promise<T>
  // For the message of a wrong call: see the note on overloads in query.ts.
  fetch<T = unknown>(query: Query<T>, options?: ClientFetchOptions): Promise<T>
  /** Fills the cache like `fetch`, and rejects only with what a framework throws to steer. */
  prefetch<Page, Cursor>(
    query: Query | InfiniteQuery<Page, Cursor>,
    options?: ClientFetchOptions,
  ): Promise<void>
  /** The cached data, fresh or not. */
  get<T = unknown>(query: QueryRef<T>): T | undefined
  /**
   * A value replaces the cached data, and aborts a load under way. An updater edits the data, and
   * its change is merged with that load's reply. `undefined` changes nothing.
   *
   * @example
   * client.set(todos, (list) => list?.filter((todo) => !todo.done))
   */
  set<T = unknown>(
    query: QueryRef<T>,
    value: NoInfer<T> | ((current: NoInfer<T> | undefined) => NoInfer<T> | undefined),
  ): void
  /** Marks entries stale. Resolves when those in use have reloaded, or failed to. */
  invalidate(match?: Match, options?: ReloadOptions): Promise<void>
  /** Aborts loads. Hooks keep their data or go idle; a pending `fetch` gets an `AbortError`. */
  cancel(match?: Match): void
  /** Aborts and forgets entries. Those in use load again. */
  remove(match?: Match, options?: ReloadOptions): void
  /** Aborts and forgets everything. Mounted hooks load again. */
  clear(options?: ReloadOptions): void
  /** As a handler of any event: `onClick={client.clear}`. */
  clear(): void
  /**
   * Says who is signed in now; `null` for nobody. A change aborts and forgets all that belonged to
   * the last user, and mounted hooks load again. The same id again does nothing.
   *
   * @example
   * client.setUser(session?.userId ?? null)
   */
  setUser(id: string | number | null, options?: ReloadOptions): void
  /** One uncached call through `baseUrl`, headers and middleware. */
  request: Requester
  /** Calls `listener` with each event as it happens. Returns the function that stops that. */
  subscribe(listener: (event: ClientEvent) => void): () => void
}

/** The state behind a client. */
export function cacheOf(client: Client): Cache {
  const cache = (client as { cache?: Cache } | undefined)?.cache
  if (!cache) throw new TypeError('Expected a client made by createClient()')
  return cache
}
