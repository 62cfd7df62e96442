import { vi } from 'vitest'

/** Like React Native's URL up to 0.79: it checks nothing, adds a slash and has only `href`. */
class PartialUrl {
  constructor(url) {
    this.href = url.endsWith('/') ? url : `${url}/`
  }
  get origin() {
    throw new Error('URL.origin is not implemented')
  }
  get pathname() {
    throw new Error('URL.pathname is not implemented')
  }
}

/** A controller whose signal has no `reason` and no `throwIfAborted`. */
class PartialAbortController {
  signal = Object.assign(new EventTarget(), { aborted: false })
  abort() {
    if (this.signal.aborted) return
    this.signal.aborted = true
    this.signal.dispatchEvent(new Event('abort'))
  }
}

/** Takes away what React Native lacks. Its `fetch` answers with `answer(input, init)`. */
export function stubReactNative(answer) {
  vi.stubGlobal('URL', PartialUrl)
  vi.stubGlobal('AbortController', PartialAbortController)
  vi.stubGlobal('AbortSignal', class {})
  vi.stubGlobal('Blob', class {})
  for (const name of ['TextDecoder', 'DOMException', 'ReadableStream']) {
    vi.stubGlobal(name, undefined)
  }
  const fetch = vi.fn(async (input, init) => {
    const { status = 200, text } = await answer(input, init)
    return { ok: status < 300, status, headers: new Headers(), text: async () => text }
  })
  vi.stubGlobal('fetch', fetch)
  return fetch
}
