// The entry point `react-freshet/core`: everything that works without React.

export { createClient, getAll, loadDashboard, mutate, query, setAll } from './client'
export type {
  Client,
  ClientEvent,
  ClientOptions,
  DataOf,
  EntryInfo,
  ErrorContext,
  ClientFetchOptions,
  FnQuery,
  InfiniteData,
  InfiniteQuery,
  LoadOptions,
  LoadReason,
  Match,
  Mutation,
  MutationCallbacks,
  MutationOptions,
  PendingMutation,
  Query,
  QueryContext,
  ReloadOptions,
  RequestQuery,
  Sections,
  StatusSource,
  Typed,
  Update,
} from './client'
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
export * from './client/hydration'
