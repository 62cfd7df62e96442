import { data, redirect } from 'react-router'
import { createClient } from 'react-freshet/core'
import { circuitBreaker, mirrors } from 'react-freshet/middleware'
import { describe, expect, test, vi } from 'vitest'
import { connect, failureOf, reply } from './helpers'

const baseUrl = 'http://127.0.0.1:1'
const throwing = (thrown) => vi.fn(() => Promise.reject(thrown))
const signal = (digest) => Object.assign(new Error('Signal'), { digest })

describe('a plain object that is thrown', () => {
  const errorOf = (thrown) =>
    failureOf(createClient({ retry: 0 }).fetch({ key: ['a'], fn: throwing(thrown) }))

  test('becomes an Error with its fields, and stays the cause', async () => {
    const thrown = Object.freeze({ message: 'No such row', code: 'PGRST116', details: { rows: 0 } })
    const error = await errorOf(thrown)
    expect(error).toBeInstanceOf(Error)
    expect(error).toMatchObject(thrown)
    expect(error.cause).toBe(thrown)
  })

  test("takes a server's words as its message", async () => {
    expect((await errorOf({ detail: 'No such pet' })).message).toBe('No such pet')
    expect((await errorOf({ message: 'Failed', detail: 'Row 7' })).message).toBe('Failed')
  })

  test('keeps a message that is text, and cannot change the prototype', async () => {
    const error = await errorOf(JSON.parse('{"message":["a"],"__proto__":{"x":1},"status":400}'))
    expect(Object.getPrototypeOf(error)).toBe(Error.prototype)
    expect(error).toMatchObject({ message: 'A non-Error was thrown: Object', status: 400 })
  })
})

describe.each([
  ["Next.js's redirect", signal('NEXT_REDIRECT;replace;/login;307;')],
  ["Next.js's not-found", signal('NEXT_HTTP_ERROR_FALLBACK;404')],
  ["Next.js's dynamic signal", signal('DYNAMIC_SERVER_USAGE')],
  ["the end of Next.js's prerender", signal('HANGING_PROMISE_REJECTION')],
  ["React Router's redirect", redirect('/login')],
  ["React Router's data", data('Gone', { status: 503 })],
])('%s', (_, thrown) => {
  test.each([
    ['fetch', (step) => ({ fetch: step })],
    ['headers', (step) => ({ headers: step })],
    ['middleware', (step) => ({ middleware: [step] })],
    [
      'fetch behind mirrors',
      (step) => ({
        fetch: step,
        middleware: [mirrors(['http://127.0.0.1:2']), circuitBreaker({ threshold: 1 })],
      }),
    ],
  ])('from %s passes a request untouched, and is not retried', async (_, options) => {
    const step = throwing(thrown)
    const client = createClient({ baseUrl, ...options(step) })
    for (const calls of [1, 2]) {
      expect(await failureOf(client.request({ url: '/a', retry: () => true }))).toBe(thrown)
      expect(step).toHaveBeenCalledTimes(calls)
    }
  })
})

test('a retry that returns a promise is refused, and does not go on for ever', async () => {
  const onError = vi.fn()
  const retry = async () => false
  const { client, requests } = await connect(reply('', {}, 503), { retry, onError })
  await expect(client.request({ url: '/a', retry })).rejects.toThrow('retry must return a boolean')
  expect((await failureOf(client.fetch('/a'))).status).toBe(503)
  expect(onError.mock.calls[0][0].message).toContain('retry must return a boolean')
  expect(requests).toHaveLength(2)
})
