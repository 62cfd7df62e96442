// The entry point `react-freshet/core`: everything that works without React.

export { createClient, getAll, query, setAll } from './client'
export { loadDashboard } from './reading'
export { mutate } from './writes'
export type {
  EntryInfo,
  ErrorContext,
  LoadOptions,
  LoadReason,
  ReloadOptions,
  StatusSource,
} from './cache'
export type {
  Client,
  ClientEvent,
  ClientOptions,
  DataOf,
  ClientFetchOptions,
  FnQuery,
  Match,
  Query,
  QueryContext,
  RequestQuery,
  Typed,
} from './client'
export type { InfiniteData, InfiniteQuery } from './lists'
export type { Sections } from './reading'
export type {
  Mutation,
  MutationCallbacks,
  MutationOptions,
  PendingMutation,
  Update,
} from './writes'
export {
  HttpError,
  isHttpError,
  NetworkError,
  ParseError,
  TimeoutError,
  url,
  ValidationError,
} from './http'
export type { Middleware, MiddlewareContext, Params, Reply, RequestHeaders } from './http'
export * from './hydration'
export { getUser, userFrom, type CurrentUser } from './users'
export type { UserSource } from './client'
