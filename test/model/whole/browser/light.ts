// Node's own versions of these take longer than all that the library does with them.

export class Headers extends Map {
  constructor(init = []) {
    super()
    for (const [name, value] of init[Symbol.iterator] ? init : Object.entries(init)) {
      this.set(name, value)
    }
  }

  get(name) {
    return super.get(name.toLowerCase()) ?? null
  }

  has(name) {
    return super.has(name.toLowerCase())
  }

  set(name, value) {
    return super.set(name.toLowerCase(), `${value}`)
  }

  append(name, value) {
    this.set(name, this.has(name) ? `${this.get(name)}, ${value}` : value)
  }

  delete(name) {
    return super.delete(name.toLowerCase())
  }
}

export class Request {
  constructor(input, init = {}) {
    const source = typeof input === 'string' ? { url: input } : input
    Object.assign(this, source, init, { headers: new Headers(init.headers ?? source.headers) })
  }

  clone() {
    return new Request(this)
  }
}

class AbortSignal {
  aborted = false
  reason = undefined
  listeners = new Set()

  addEventListener(_, listener) {
    this.listeners.add(listener)
  }

  removeEventListener(_, listener) {
    this.listeners.delete(listener)
  }

  throwIfAborted() {
    if (this.aborted) throw this.reason
  }
}

export class AbortController {
  signal = new AbortSignal()

  abort(reason?) {
    const { signal } = this
    if (signal.aborted) return
    signal.aborted = true
    signal.reason = reason ?? Object.assign(new Error('Aborted'), { name: 'AbortError' })
    for (const listener of [...signal.listeners]) {
      if (signal.listeners.has(listener)) listener({ type: 'abort', target: signal })
    }
  }
}

/** `structuredClone`, by hand for what JSON has too. */
export function clone(value) {
  if (typeof value !== 'function' && (typeof value !== 'object' || !value)) return value
  if (Array.isArray(value)) return value.map(clone)
  if (Object.getPrototypeOf(value) !== Object.prototype) return structuredClone(value)
  const copy = {}
  for (const field in value) copy[field] = clone(value[field])
  return copy
}
