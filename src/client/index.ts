// The face of client/: what react/ and the optional entry points may use, and no more. Only the
// names that core.ts and index.ts pick from it are public. docs/architecture.md lists the seams.

export { admit, type Arrival } from '../cache/admit'
export { beside } from '../cache/beside'
export { abortError, ignore, ignoreFailure, toError } from '../cache/errors'
export { remove, startSession } from '../cache/forget'
export { labelOf } from '../cache/graph'
export { hash, keyId } from '../cache/hash'
export { attach, detach, retire } from '../cache/lifetime'
export { Load, type LoadReason } from '../cache/load'
export { startLoad } from '../cache/loading'
export { merge } from '../cache/merge'
export type {
  Cache,
  Entry,
  EntryInfo,
  ErrorContext,
  Listener,
  Reader,
  StatusSource,
} from '../cache/model'
export { guard, publish, report } from '../cache/notify'
export { isBusy, isEnabled, isHeld, isPending, isStale } from '../cache/policy'
export { mount, revive } from '../cache/presence'
export {
  askRetry,
  defaultRetryDelay,
  isSilence,
  isTransient,
  retryAfter,
  statusOf,
} from '../cache/retry'
export { actAs, checkSession, isOpen, noteChange, type Session, type User } from '../cache/session'
export { checkAmount, type LoadOptions } from '../cache/settings'
export { share } from '../cache/share'
export { endSimulation, simulateError, simulateLoading, stall } from '../cache/simulate'
export { findByTerms, tagTerm } from '../cache/terms'
export { abortable, after, deadline, sleep } from '../cache/timers'
export { invalidate, markStale, tellOfFailure } from '../cache/transitions'
export { isPlainObject, kindOf, type Fields } from '../cache/values'
export { countLoads } from './activity'
export { getAll, setAll } from './all'
export { READ_TIMEOUT, request, validate, withTimeout, type DirectRequest } from './attempt'
export { createBoard, type DashboardOptions, type DashboardResult } from './board'
export {
  cacheOf,
  type Client,
  type ClientEvent,
  type ClientFetchOptions,
  type ClientOptions,
  type ReloadOptions,
} from './client'
export { createClient } from './create-client'
export { loadDashboard, mapSections, type Sections, type SectionsLike } from './dashboard'
export { datingOf, type FieldDates } from './field-dates'
export { checkQuery, hasOwnHeaders, identify, toObject, type QueryObject } from './identity'
export { isLike, prefixOf } from './like'
export type {
  AdaptedList,
  InfiniteData,
  InfiniteOptions,
  InfiniteQuery,
  InfiniteResult,
} from './lists/definition'
export { createListObserver, type ListBinding } from './lists/list-observer'
export { isList } from './lists/pages'
export { findById, matchId, matcher, patternOf, select, type Match } from './match'
export { Observer } from './observer'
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
export type { FetchResult, UseFetchOptions } from './result'
export { configFor, type RequestConfig } from './sending'
export { isPrivate, openSnapshot, snapshotOf, tainted, type Snapshot } from './snapshot'
export { streamsOf } from './streams'
export { throwToBoundary } from './throwing'
export { Tracker } from './tracker'
export { warnOfUnknownFields } from './unknown-fields'
export { View } from './view'
export type {
  CheckedMutation,
  FieldCheck,
  Mutation,
  MutationCallbacks,
  MutationOptions,
  PendingMutation,
  Update,
} from './writes/definition'
export { requestOf, type AdaptedMutation } from './writes/deliver'
export { byRank, delayWrite, insertLayer, layersOf, settleLayers } from './writes/layers'
export { checkMutation, mutate, runWrite } from './writes/mutate'
export {
  createMutationStore,
  type MutationResult,
  type MutationStore,
} from './writes/mutation-store'
export { mayBeApplied } from './writes/outcome'
export { addedIds, createRepeatTest } from './writes/repeats'
export {
  announce,
  closeWrite,
  writesOf,
  type Courier,
  type Delay,
  type Layer,
  type Verdict,
  type Write,
} from './writes/state'
export { atPath, pathsOf } from './writes/touched'
export type { WriteUpdate } from './writes/update'
