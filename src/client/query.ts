import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { LoadOptions } from '../cache/settings'
import type { HttpRequest } from '../http'

/** Carries a query's data type. It exists in types only. */
export interface Typed<T> {
  // Not a symbol: users' declaration files could not name that, once a query is spread.
  readonly '~data'?: T
}

/** The options of a query written as an object. */
export interface QueryOptions<T = unknown> extends LoadOptions<T> {
  /** Labels that `{ tag }` matches. */
  tags?: readonly string[]
  /** Any Standard Schema (Zod, Valibot). Its output is cached, and types the data. */
  schema?: StandardSchemaV1<unknown, T>
}

/** A query that is an HTTP request. A POST that only reads is fine. */
export interface RequestQuery<T = unknown> extends HttpRequest, QueryOptions<T>, Typed<T> {
  key?: undefined
  fn?: undefined
}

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
  QueryOptions<T> & { schema: StandardSchemaV1<unknown, T> }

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
    <As extends keyof Bodies>(query: BodyQuery<As>): Promise<Bodies[As]>
    <T = unknown>(query: Query<T>): Promise<T>
  }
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
export function query<As extends keyof Bodies>(definition: BodyQuery<As>): RequestQuery<Bodies[As]>
export function query<T = unknown>(definition: string): string & Typed<T>
export function query<T = unknown>(definition: RequestQuery<T>): RequestQuery<T>
export function query<T = unknown>(definition: FnQuery<T>): FnQuery<T>
export function query<T = unknown>(definition: Query<T>): Query<T>
export function query(definition: unknown): unknown {
  return definition
}
