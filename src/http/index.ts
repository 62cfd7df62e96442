// The face of http/: what the client and the optional entry points may use.

export { aliasesUnder } from './alias'
export { asyncIteratorOf, encodeBody } from './body'
export {
  HttpError,
  isHttpError,
  isUnanswered,
  NetworkError,
  ParseError,
  TimeoutError,
  ValidationError,
} from './errors'
export { parseExact, stringifyExact } from './json'
export { encodeForm } from './multipart'
export { fetchOptionsOf } from './options'
export { isBrowser, isReactNative } from './platform'
export { canRewrap, createDecoder, headerOf } from './read'
export { exchangeOnce, headerNamesOf, refuse } from './receive'
export { methodOf, send } from './send'
export type * from './types'
export { encode, toText, canonical, headersOf, locate, pairsOf, resolve, withParams } from './url'
export { url } from './url-tag'
export { carriesFile, keepaliveBytes } from './weight'
