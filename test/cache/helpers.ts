import { createClient } from 'react-freshet/core'
import { onTestFinished, vi } from 'vitest'

/** Lets `ms` of fake time pass, and every promise callback run. */
export const tick = (ms = 0) => vi.advanceTimersByTimeAsync(ms)

/** A client under fake timers. `events` lists what it has emitted, `errors` what it has reported. */
export function setUp(options?) {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const events = []
  const errors = []
  const onError = (error, context) => errors.push({ error, ...context })
  const client = createClient({ onError, ...options })
  client.subscribe((event) => events.push(event))
  const types = () => events.map(({ type }) => type)
  return { client, events, errors, types }
}

/** A query whose calls the test answers by hand. It ignores its signal. */
export function manual(name = 'data', options?) {
  const calls = []
  const fn = ({ signal }) =>
    new Promise((resolve, reject) => calls.push({ signal, resolve, reject }))
  return { calls, query: { key: [name], fn, ...options } }
}

/** A query whose `fn` is a mock. By default it resolves with 1, then 2, and so on. */
export function counting(name = 'data', options?) {
  const fn = vi.fn(async () => fn.mock.calls.length)
  return { key: [name], fn, ...options }
}

/** A query whose `fn` is a mock around `run(load)`. */
export function derived(name, run, options?) {
  return { key: [name], fn: vi.fn(({ load }) => run(load)), ...options }
}

/** What has become of a promise so far: `{}`, then `{ value }` or `{ error }`. */
export function watch(promise) {
  const outcome = {}
  promise.then(
    (value) => Object.assign(outcome, { value }),
    (error) => Object.assign(outcome, { error }),
  )
  return outcome
}

/** An error as an SDK would throw it for a reply. */
export function failure(status, headers?) {
  return Object.assign(new Error(`Status ${status}`), { status, headers: new Headers(headers) })
}

/** The URL or the key of each cached entry. Asking is no use of them, and evicts nothing. */
export function cached(client) {
  const names = []
  client.cancel((entry) => void names.push(entry.url ?? entry.key.join()))
  return names
}
