// The entry point `react-freshet/core`: everything that works without React.

export { createClient, loadDashboard, query } from './client'
export type {
  Client,
  ClientEvent,
  ClientOptions,
  DataOf,
  EntryInfo,
  ErrorContext,
  FetchOptions,
  FnQuery,
  LoadOptions,
  LoadReason,
  Match,
  Query,
  QueryContext,
  RequestQuery,
  Sections,
  StatusSource,
  Typed,
} from './client'
export { HttpError, NetworkError, ParseError, TimeoutError, url, ValidationError } from './http'
export type { Middleware, MiddlewareContext } from './http'
