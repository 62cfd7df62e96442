// What cache/ offers to react/ and to the optional entry points.

export { admit, type Arrival } from './admit'
export { abortError, ignore, ignoreFailure, toError } from './errors'
export { remove, startSession } from './forget'
export { labelOf } from './graph'
export { hash, keyId } from './hash'
export { attach, detach, retire } from './lifetime'
export { Load, type LoadReason } from './load'
export { startLoad } from './loading'
export { merge } from './merge'
export type {
  Cache,
  Entry,
  EntryInfo,
  ErrorContext,
  Listener,
  Subscriber,
  StatusSource,
} from './model'
export { guard, publish, report } from './notify'
export { isBusy, isEnabled, isHeld, isPending, isStale } from './policy'
export { mount, revive } from './presence'
export {
  askRetry,
  defaultRetryDelay,
  isNetworkFailure,
  isTransient,
  LONGEST_WAIT,
  retryAfter,
  statusOf,
} from './retry'
export { actAs, checkSession, isOpen, noteChange, type Session, type User } from './session'
export { checkAmount, type LoadOptions } from './settings'
export { share } from './share'
export { endSimulation, simulateError, simulateLoading, stall } from './simulate'
export { findByTerms, tagTerm } from './terms'
export { after } from '../shared/timer'
export { abortable, deadline, sleep } from './timers'
export { invalidate, markStale, tellOfFailure } from './transitions'
export { isPlainObject, kindOf, type Fields } from '../shared/values'
