import { kindOf } from '../shared/values'
import { stringifyExact } from './json'
import { isBrowser, isReactNative } from './platform'
import type { Exchange } from './types'

/** The method that iterates a value asynchronously, if it has one. */
export function asyncIteratorOf<T>(value: object): (() => AsyncIterator<T>) | undefined {
  // Hermes lacks the symbol, so Babel's async generators use this name for it.
  return value[Symbol.asyncIterator as never] ?? value['@@asyncIterator' as never]
}

/** Whether this platform can send a body as it is produced. */
function canStream(body: unknown): boolean {
  // Safari takes a stream here and fails later. It shows by never asking for `duplex`.
  let isSupported = !isBrowser()
  const init = {
    method: 'POST',
    body: body as BodyInit,
    get duplex() {
      isSupported = true
      return 'half'
    },
  }
  // What a platform does not know, it turns into text.
  return (
    !globalThis.Request || (!new Request('data:,', init).headers.has('content-type') && isSupported)
  )
}

const sentGenerators = /* @__PURE__ */ new WeakSet<object>()

/** A body as `fetch` takes it, with its default Content-Type. Throws if it would be lost. */
export function encodeBody(
  body: object,
  { config, label }: Pick<Exchange, 'config' | 'label'>,
): [BodyInit, string?] {
  // Checked by shape, since test runners mix realms and React Native's classes have no tag.
  const kind = kindOf(body)
  const isUntagged = kind === 'Object'
  const refuse = (what: string): never => {
    throw new TypeError(`${label}: cannot send ${what} as a body here`)
  }

  const isBytes = kind === 'ArrayBuffer' || ArrayBuffer.isView(body)
  // React Native's `fetch` drops URLSearchParams, Expo's gives no body a type, and Android needs one.
  if (body instanceof URLSearchParams && (isUntagged || isReactNative())) {
    return [`${body}`, 'application/x-www-form-urlencoded']
  }
  if (isReactNative()) {
    if (isBytes) return [body as BodyInit, 'application/octet-stream']
    if (kind === 'String') return [body as BodyInit, 'text/plain;charset=UTF-8']
  }
  if (
    isBytes ||
    /^(String|Blob|File|FormData|URLSearchParams)$/.test(kind) ||
    body instanceof Blob ||
    (isUntagged && typeof (body as FormData).append === 'function')
  ) {
    return [body as BodyInit]
  }
  if (asyncIteratorOf(body) || /Stream|FileList/.test(kind)) {
    // A generator that has run would be sent as nothing, and succeed.
    if (sentGenerators.has(body)) refuse('a spent stream')
    if ('next' in body) sentGenerators.add(body)
    return canStream(body) ? [body as BodyInit] : refuse(isUntagged ? 'an async iterable' : kind)
  }
  const text = config.stringify ? config.stringify(body) : stringifyExact(body, label!)
  // JSON has no form for a function, and an app's `stringify` may have none for a Map.
  return !text || (text === '{}' && !isUntagged) ? refuse(kind) : [text, 'application/json']
}
