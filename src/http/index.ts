// The face of http/: what the client and the optional entry points may use.

export { HttpError, NetworkError, ParseError, TimeoutError, ValidationError } from './errors'
export { exchangeOnce, refuse } from './receive'
export { methodOf, send } from './send'
export type * from './types'
export { canonical, locate, pairsOf, resolve, withParams } from './url'
export { url } from './url-tag'
