import type { EntryInfo, PendingMutation } from '../cache/events'
import type { LoadOptions } from '../cache/settings'
import type { Match } from '../client/match'
import type { Abortable, Misnamed, QueryRef, RequestQuery, Typed } from '../client/query'
import type { InfiniteData, InfiniteQuery } from '../lists/definition'

/**
 * Edits cached data on a write's behalf. An updater must return new data and leave the old as it
 * is. It runs again whenever the data under it changes.
 */
export interface Update {
  /** Edits the pages of an infinite list. */
  <Page, Cursor>(
    list: InfiniteQuery<Page, Cursor>,
    updater: (current: InfiniteData<Page, Cursor>) => NoInfer<InfiniteData<Page, Cursor>>,
  ): void
  /** Edits exactly one entry. If it has no data yet, the edit waits for its first load. */
  <T = unknown>(query: QueryRef<T>, updater: (current: T) => NoInfer<T>): void
  // For the message of a wrong call: see the note on overloads in ../query.ts.
  <T = unknown>(query: QueryRef<T>, updater: (current: T) => NoInfer<T>): void
  <T = unknown>(query: QueryRef<T>, updater: (current: T) => NoInfer<T>): void
  /** Edits each entry of a match. */
  all<T = unknown>(match: Match, updater: (current: T, entry: EntryInfo) => NoInfer<T>): void
}

/** What a write calls when it has ended. */
export interface MutationCallbacks<Variables, Result> {
  /** Called after a success. A promise that it returns is awaited. */
  onSuccess?: (result: Result, variables: Variables) => unknown
  /** Called after a failure, once the write's edits are undone. A cancellation is no failure. */
  onError?: (error: Error, variables: Variables) => unknown
  /** Called last, however the write ended. */
  onSettled?: (
    result: Result | undefined,
    error: Error | undefined,
    variables: Variables,
  ) => unknown
}

/**
 * All of a write but its `request` or `fn`: what a wrapper hook takes and passes on.
 *
 * @example
 * const useSave = (options?: MutationOptions<Todo, Todo>) => useMutation({ ...save, ...options })
 */
export interface MutationOptions<Variables = void, Result = unknown> extends MutationCallbacks<
  Variables,
  Result
> {
  /** Tells this kind of write from others in `usePendingMutations` and the devtools. */
  name?: string
  /** Shows the expected outcome at once. If the write fails, these edits alone are undone. */
  optimistic?: (variables: Variables, update: Update) => void
  /** Edits with the server's answer, in place of the optimistic update, each entry that it names. */
  confirm?: (result: Result, variables: Variables, update: Update) => void
  /** What a success makes stale. Default: a request's path, what is under it, and each path above. */
  invalidates?: readonly Match[] | ((result: Result, variables: Variables) => readonly Match[])
  /** Ends the write, and `pending` with it, only when the refetches that it has caused have ended. */
  awaitRefetch?: boolean
  /**
   * Writes with the same queue name are sent one at a time, in order. By default the PUTs, PATCHes
   * and DELETEs to one URL share a queue, and `false` turns that off.
   */
  queue?: string | false | ((variables: Variables) => string)
  /**
   * Sends the write when its queue has had no call for this many milliseconds, at unmount, or when
   * the page is hidden. A call takes the place of an unsent one whose fields it all has. A POST or
   * an `fn` needs a `queue` that names its record.
   */
  debounce?: number
  /** Any object, for the client's `onError`. It is never stored or sent. */
  meta?: object | undefined
  /** How often to try again, or a function that decides. Default 0: a write is sent once. */
  retry?: LoadOptions['retry']
  /** The wait before a retry, in milliseconds. Default: the same backoff as for reads. */
  retryDelay?: LoadOptions['retryDelay']
  /**
   * The limit for one attempt, in milliseconds. Default: the client's `timeout`, else 30 seconds for
   * a PUT, PATCH or DELETE that carries no file, else none.
   */
  timeout?: number
}

/** How a write is sent. */
type Sending<Variables, Result, Request> =
  | {
      /** Makes the request to send. Its method is POST unless it says otherwise. */
      request: (variables: Variables) => ((string | URL) & Typed<Result>) | Request
      fn?: undefined
    }
  | {
      /**
       * Does the write, in place of `request`. `signal` aborts on `timeout` or `cancel`.
       * `idempotencyKey` is set when the write goes through an outbox.
       */
      fn: (
        variables: Variables,
        context: { signal: AbortSignal; idempotencyKey?: string },
      ) => Result | PromiseLike<Result>
      request?: undefined
    }

/** A write: a request (POST by default) or a function, and what it does to the cache. */
export type Mutation<Variables = void, Result = unknown> = MutationOptions<Variables, Result> &
  Sending<Variables, Result, RequestQuery<Result> & Misnamed>

/** Those of a request's fields that are unknown. The keys of text, a URL or a record say nothing. */
type UnknownFields<Field> = [Extract<number | 'href', Field>] extends [never]
  ? Exclude<Field & string, keyof (RequestQuery & Abortable)>
  : never

/**
 * TypeScript lets unknown fields pass in what a function returns, so `Field` is inferred as the
 * names that `request` returns, and an unknown one makes the call fail by name.
 */
export type FieldCheck<Variables, Field extends PropertyKey> = {
  [Name in UnknownFields<Field> as `request returns the unknown field ${Name}`]: never
} & {
  request?: ((variables: Variables) => string | object | { [Name in Field]?: unknown }) | undefined
}

/** A write as an argument. */
export type CheckedMutation<Variables, Result, Field extends PropertyKey> = MutationOptions<
  Variables,
  Result
> &
  Sending<Variables, Result, RequestQuery<Result>> &
  FieldCheck<Variables, Field>

/** The variables of a write as arguments: they may be left out when there are none. */
export type VariablesArgument<Variables> = undefined extends Variables
  ? [variables?: Variables]
  : [variables: Variables]

export type { PendingMutation }

/** What happened to a write. */
export type MutationEvent =
  | { type: 'mutate'; mutation: PendingMutation }
  | { type: 'mutate-success'; mutation: PendingMutation; result: unknown }
  | { type: 'mutate-error'; mutation: PendingMutation; error: Error }
