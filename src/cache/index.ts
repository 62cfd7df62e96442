// What cache/ offers to react/ and to the optional entry points.

export { actAs } from './actor'
export { admit } from './admit'
export { abortError, ignore, ignoreFailure, toError, expected } from './errors'
export { remove, startSession, reviseSession, dropData } from './forget'
export { labelOf } from './graph'
export { hash, keyId } from './hash'
export { attach, detach, retire, open } from './lifetime'
export { Load, type LoadReason } from './load'
export { startLoad } from './loading'
export type { CacheEvent, EntryInfo, ErrorContext, StatusSource } from './events'
export {
  NO_FAILURES,
  type Arrival,
  type Cache,
  type Entry,
  type Source,
  type Subscriber,
} from './model'
export { guard, isHidden, publish, report, whenSettled } from './notify'
export { isBusy, isEnabled, isHeld, isPending, isStale, isOutdated } from './policy'
export { mount, revive } from './presence'
export {
  askRetry,
  defaultRetryDelay,
  isNetworkFailure,
  isTransient,
  LONGEST_WAIT,
  retryAfter,
  statusOf,
  backoff,
} from './retry'
export {
  checkSession,
  isOpen,
  type Session,
  type User,
  ASKING,
  type Actor,
  isSure,
} from './session'
export { checkAmount, type LoadOptions, type ReloadOptions } from './settings'
export { share, isEqual } from './share'
export { endSimulation, simulateError, simulateLoading, stall } from './simulate'
export { findByTerms, tagTerm } from './terms'
export { after } from '../shared/timer'
export { abortable, deadline, sleep } from './timers'
export { invalidate, markStale, tellOfFailure, show, abortLoad } from './transitions'
export { isPlainObject, kindOf, type Fields } from '../shared/values'
export { doubt } from './recheck'
export { addPlugin, restore } from './plugins'
export { changesSince, noteChange } from './changes'
