// A note on overloads. When a call fits none, TypeScript lists its failure with each, the special
// forms first, unless it has tried four or more: then it reports only the last. So the general form
// comes last, and is repeated where a type argument would leave fewer than four.

import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { LoadOptions } from '../cache/settings'
import type { HttpRequest, Reply } from '../http'

/** Carries a query's data type. It exists in types only. */
export interface Typed<T> {
  // Not a symbol: users' declaration files could not name that, once a query is spread.
  readonly '~data'?: T
}

/** The options of a query written as an object. */
export interface QueryOptions<T = unknown> extends LoadOptions<T> {
  /** Labels that `{ tag }` matches. */
  tags?: readonly string[]
  /** Any object, for the client's `onError`. It is no part of the identity, and is never stored or sent. */
  meta?: object | undefined
  /** Any Standard Schema (Zod, Valibot). Its output is cached, and types the data. */
  schema?: StandardSchemaV1<unknown, T>
}

// Any type but `unknown`. Asking `unknown extends T` would make a query invariant in `T`, and a
// typed one would no longer fit where `RequestQuery<unknown>` is asked.
type Known = string | number | boolean | bigint | symbol | object | null | undefined | void

/** A query that is an HTTP request. A POST that only reads is fine. */
export interface RequestQuery<T = unknown> extends HttpRequest, QueryOptions<T>, Typed<T> {
  /**
   * Makes the data `{ body, status, headers }`, with these headers of the reply alone. In a list or
   * a write, wrap the request in `query()` to have that type inferred.
   */
  withHeaders?: T extends Reply<unknown, never>
    ? HttpRequest['withHeaders']
    : [T] extends [Known]
      ? undefined
      : HttpRequest['withHeaders']
  key?: undefined
  fn?: undefined
}

/** Refuses what other HTTP clients call a request's fields, in words that give our name. */
export type Misnamed = ForeignFields

// An alias that is not exported, so that users' declaration files can spell a spread mutation out.
type ForeignFields = {
  /** @deprecated Not a field of a request. Use `body`. */
  data?: 'Did you mean body?' | undefined
  /** @deprecated Not a field of a request. Use `body`. */
  json?: 'Did you mean body?' | undefined
  /** @deprecated Not a field of a request. Use `params`. */
  query?: 'Did you mean params?' | undefined
}

/** A request with `withHeaders`. Its body's type comes from `schema`, `as` or a typed `url`. */
export interface ReplyQuery<Body, Name extends string, As>
  extends Omit<HttpRequest, 'as'>, LoadOptions<NoInfer<ReplyOf<Body, Name, As>>> {
  // The plain forms are listed so that this overload wins TypeScript's first, stricter pass.
  url: ((string | URL) & Typed<Body>) | string | URL
  withHeaders: readonly Name[]
  as?: As & HttpRequest['as']
  tags?: readonly string[]
  meta?: object | undefined
  /** Checks the body. */
  schema?: StandardSchemaV1<unknown, Body>
}

/** The data of a `ReplyQuery`. A type argument may be that of the body, or the whole `Reply`. */
export type ReplyOf<Body, Name extends string, As> = unknown extends Body
  ? Reply<As extends keyof Bodies ? Bodies[As] : Body, Name>
  : [Body] extends [Reply<unknown, never>]
    ? Body
    : Reply<Body, Name>

/** A query that gets its data from any async source. */
export interface FnQuery<T = unknown> extends QueryOptions<T>, Typed<T> {
  /** What identifies the data. Compared by value. */
  key: readonly unknown[]
  fn: (context: QueryContext) => T | PromiseLike<T>
  url?: undefined
}

/** What to read: a URL, a request, or a key with a function. */
export type Query<T = unknown> = ((string | URL) & Typed<T>) | RequestQuery<T> | FnQuery<T>

/** A query whose data type is its schema's output, whatever its source returns. */
export type SchemaQuery<T> = (HttpRequest | Pick<FnQuery, 'key' | 'fn'>) &
  QueryOptions<T> & { schema: StandardSchemaV1<unknown, T>; withHeaders?: undefined }

/** What names one entry. To read or write the cache, a key needs no `fn`. */
export type QueryRef<T = unknown> = Query<T> | ({ key: readonly unknown[] } & Typed<T>)

/** Stands for "nothing to load yet". */
export type Idle = null | undefined | false | ''

/** Whether a query stands for nothing to load. `text && query` gives `''` for an empty field. */
export function isIdle(query: unknown): query is Idle {
  return !query && query !== 0
}

/** What a query's `fn` is given. */
export interface QueryContext {
  /** Aborts when nobody needs the result any more. */
  readonly signal: AbortSignal
  /**
   * Awaits another query through the cache. When that one changes or is invalidated, so is this.
   *
   * @example
   * fn: async ({ load }) => load(`/teams/${(await load(me)).teamId}`)
   */
  readonly load: {
    <T>(query: SchemaQuery<T>): Promise<T>
    <Body = unknown, Name extends string = string, As extends string = 'json'>(
      query: ReplyQuery<Body, Name, As>,
    ): Promise<ReplyOf<Body, Name, As>>
    <As extends keyof Bodies>(query: BodyQuery<As>): Promise<Bodies[As]>
    <T = unknown>(query: Query<T>): Promise<T>
    <T = unknown>(query: Query<T>): Promise<T>
  }
  /**
   * Makes an uncached request through this client, which is aborted with `signal`. It counts as a
   * read, whatever its method.
   *
   * @example
   * fn: ({ request }) => request({ url: '/graphql', body: { query } })
   */
  readonly request: Requester
}

/** What a request that is not cached may have beside its other fields. */
export interface Abortable {
  signal?: AbortSignal | undefined
}

/** Makes one uncached request. */
export interface Requester {
  <As extends keyof Bodies>(request: BodyQuery<As> & Abortable): Promise<Bodies[As]>
  <T>(request: SchemaQuery<T> & HttpRequest & Abortable): Promise<T>
  <Body = unknown, Name extends string = string, As extends string = 'json'>(
    request: ReplyQuery<Body, Name, As> & Abortable,
  ): Promise<ReplyOf<Body, Name, As>>
  <T = unknown>(request: ((string | URL) & Typed<T>) | (RequestQuery<T> & Abortable)): Promise<T>
  <T = unknown>(
    request: ((string | URL) & Typed<T>) | (RequestQuery<T> & Abortable & Misnamed),
  ): Promise<T>
}

/** The data type that each `as` gives. */
export interface Bodies {
  text: string
  blob: Blob
  arrayBuffer: ArrayBuffer
}

/** A request whose data type follows from its `as`. */
export type BodyQuery<As extends keyof Bodies> = RequestQuery<Bodies[As]> & { as: As }

/** The data type of a query. */
export type DataOf<Q> = Q extends Idle
  ? never
  : Q extends { withHeaders: readonly (infer Name extends string)[] }
    ? Reply<DataOf<Omit<Q, 'withHeaders'>>, Name>
    : Q extends { schema: StandardSchemaV1<unknown, infer T> }
      ? T
      : Q extends { fn: (context: never) => infer T }
        ? Awaited<T>
        : Q extends { as: infer As extends keyof Bodies }
          ? Bodies[As]
          : Q extends Typed<infer T>
            ? T
            : unknown

/**
 * Returns its argument with the data type attached, so that a query defined once is typed
 * wherever it is used.
 *
 * @example
 * const user = (id: number) => query<User>(`/users/${id}`)
 */
export function query<T>(definition: SchemaQuery<T> & HttpRequest): RequestQuery<T>
export function query<T>(definition: SchemaQuery<T>): FnQuery<T>
export function query<Body = unknown, Name extends string = string, As extends string = 'json'>(
  definition: ReplyQuery<Body, Name, As>,
): RequestQuery<ReplyOf<Body, Name, As>>
export function query<As extends keyof Bodies>(definition: BodyQuery<As>): RequestQuery<Bodies[As]>
export function query<T = unknown>(definition: string): string & Typed<T>
export function query<T = unknown>(definition: RequestQuery<T>): RequestQuery<T>
export function query<T = unknown>(definition: FnQuery<T>): FnQuery<T>
export function query<T = unknown>(definition: Query<T>): Query<T>
export function query<T = unknown>(definition: Query<T> & Misnamed): Query<T>
export function query(definition: unknown): unknown {
  return definition
}
