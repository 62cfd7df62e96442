// What client/ offers to react/ and to the optional entry points.

export { getAll, setAll } from './all'
export { READ_TIMEOUT, request, validate, withTimeout, type DirectRequest } from './attempt'
export {
  cacheOf,
  type Client,
  type ClientEvent,
  type ClientFetchOptions,
  type ClientOptions,
} from './client'
export { createClient } from './create-client'
export { type FieldDates, restoredDates, dateSources, storedDates } from './field-dates'
export { checkQuery, hasOwnHeaders, identify, toObject, type QueryObject } from './identity'
export { isLike, prefixOf } from './like'
export { findById, matchId, matcher, patternOf, select, type Match } from './match'
export {
  isIdle,
  query,
  type Bodies,
  type BodyQuery,
  type DataOf,
  type FnQuery,
  type Idle,
  type Query,
  type QueryContext,
  type QueryRef,
  type ReplyOf,
  type ReplyQuery,
  type RequestQuery,
  type SchemaQuery,
  type Typed,
} from './query'
export { configFor, type RequestConfig } from './sending'
export {
  isPrivate,
  openSnapshot,
  privateKeyParts,
  snapshotOf,
  tainted,
  type Snapshot,
} from './snapshot'
export { followedStreams } from './streams'
export { warnOfUnknownFields } from './unknown-fields'
export type { UserSource } from './user'
export { userWatches, usersShown, baseUrlOf, type UserStore, userEntries } from './user-watch'
export { isServer, serverRenders, checkOneRender } from './one-request'
export { toUser } from './user'
