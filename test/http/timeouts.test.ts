import { createClient, TimeoutError } from 'react-freshet/core'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { json } from '../support/server'
import { collectGarbage, connect, failureOf, passThrough, until } from './helpers'

afterEach(() => vi.useRealTimers())

const never = () => new Promise(() => {})
const delay = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

describe.each([
  ['before the headers', () => {}],
  ['within the body', (_, response) => response.write('[')],
])('a server that stalls %s', (_, stall) => {
  test.each([
    ['without middleware', []],
    ['with middleware', [passThrough]],
    ['with a rebuilt Request', [(request, next) => next(new Request(request))]],
  ])('sees the socket close on abort, %s, even after garbage collection', async (_, middleware) => {
    const { client, requests } = await connect(stall, { middleware })
    const controller = new AbortController()
    const { signal } = controller
    const calls = [client.fetch('/a', { signal }), client.request({ url: '/b', signal })]
    await until(() => requests.length === 2)
    await collectGarbage()
    controller.abort()
    for (const error of await Promise.all(calls.map(failureOf))) {
      expect(error.name).toBe('AbortError')
    }
    await until(() => requests.every(({ aborted }) => aborted))
  })

  test('sees the socket close on timeout, and the next attempt has time of its own', async () => {
    const { client, requests } = await connect(
      (request, response) => (requests.length > 1 ? json(response, 1) : stall(request, response)),
      { timeout: 1000, retry: 3, retryDelay: 0 },
    )
    expect(await client.fetch('/a')).toBe(1)
    await until(() => requests[0].aborted)
  })
})

test('the Requests that middleware saw are let go of afterwards', async () => {
  const seen = []
  const note = (request, next) => (seen.push(new WeakRef(request)), next(request))
  const { client } = await connect(undefined, { middleware: [note] })
  await client.request('/a')
  await client.request('/b')
  await collectGarbage()
  expect(seen[0].deref()).toBeUndefined()
})

describe('with a fetch that never answers and ignores its signal', () => {
  function start(call, options) {
    vi.useFakeTimers()
    const client = createClient({ baseUrl: 'http://127.0.0.1', fetch: never, retry: 0, ...options })
    const outcome = {}
    call(client).catch((error) => (outcome.error = error))
    return outcome
  }

  async function expectTimeoutAt(ms, outcome) {
    await vi.advanceTimersByTimeAsync(ms - 1)
    expect(outcome.error).toBeUndefined()
    await vi.advanceTimersByTimeAsync(1)
    expect(outcome.error).toBeInstanceOf(TimeoutError)
  }

  test.each([
    ['a read', (client) => client.fetch('/a')],
    ['a POST that reads', (client) => client.fetch({ url: '/a', body: {} })],
    ['a direct GET', (client) => client.request('/a')],
  ])('%s times out after 30 seconds', async (_, call) => {
    const outcome = start(call)
    await expectTimeoutAt(30_000, outcome)
    expect(outcome.error.message).toMatch(/ \/a timed out after 30000 ms$/)
  })

  test.each([
    ['a write', (client) => client.request({ url: '/a', body: {} })],
    ['an fn', (client) => client.fetch({ key: ['a'], fn: never })],
    ['a timeout of Infinity', (client) => client.fetch({ url: '/a', timeout: Infinity })],
  ])('%s never times out', async (_, call) => {
    const outcome = start(call)
    await vi.advanceTimersByTimeAsync(1e10)
    expect(outcome.error).toBeUndefined()
  })

  test("the client's timeout holds for writes, and the request's wins", async () => {
    const write = (extra) => (client) => client.request({ url: '/a', body: {}, ...extra })
    await expectTimeoutAt(50, start(write(), { timeout: 50 }))
    await expectTimeoutAt(2 ** 32, start(write({ timeout: 2 ** 32 }), { timeout: 50 }))
  })

  test('an fn with a timeout has its signal aborted', async () => {
    const fn = vi.fn(never)
    await expectTimeoutAt(
      50,
      start((client) => client.fetch({ key: ['a'], fn, timeout: 50 })),
    )
    expect(fn.mock.calls[0][0].signal.aborted).toBe(true)
  })

  test('reads that begin together share a timer, which outlasts those that end', async () => {
    const controller = new AbortController()
    const last = start((client) => {
      void client.prefetch('/a', { signal: controller.signal })
      void client.prefetch('/b')
      return client.fetch('/c')
    })
    expect(vi.getTimerCount()).toBe(1)
    controller.abort()
    await expectTimeoutAt(30_000, last)
    expect(last.error.message).toMatch(/ \/c timed out/)
  })

  test('in a long tick, a read shares a timer only if that costs it a hundredth at most', () => {
    const counts = []
    start((client) => {
      for (const [at, wait] of [0, 300, 1].entries()) {
        vi.advanceTimersByTime(wait)
        void client.prefetch(`/${at}`)
        counts.push(vi.getTimerCount())
      }
      return never()
    })
    expect(counts).toEqual([1, 1, 2])
  })

  test('a read that begins as another is cancelled still times out', async () => {
    const outcome = start((client) => {
      void client.prefetch('/a')
      client.cancel()
      return client.fetch('/b')
    })
    await expectTimeoutAt(30_000, outcome)
  })

  test('a later read has all of its time, even if the wall clock stands still', async () => {
    let client
    start((made) => (client = made).fetch('/a'), { timeout: 50 })
    const now = Date.now()
    await vi.advanceTimersByTimeAsync(20)
    vi.setSystemTime(now)
    const outcome = {}
    client.fetch('/b').catch((error) => (outcome.error = error))
    await expectTimeoutAt(50, outcome)
  })

  test('a headers function that hangs is within the timeout', async () => {
    await expectTimeoutAt(
      50,
      start((client) => client.fetch('/a'), { timeout: 50, headers: never }),
    )
  })

  test('holdTimeout stops the clock until the last of its holds ends', async () => {
    const wait = async (request, next, { holdTimeout }) => {
      await Promise.all([holdTimeout(delay(100)), holdTimeout(delay(1000))])
      return next(request)
    }
    await expectTimeoutAt(
      1050,
      start((client) => client.fetch('/a'), { timeout: 50, middleware: [wait] }),
    )
  })

  test('no timer is left by a hold that outlasts its request', async () => {
    const controller = new AbortController()
    const wait = (_, __, { holdTimeout }) => holdTimeout(delay(100))
    start((client) => client.request({ url: '/a', signal: controller.signal }), {
      middleware: [wait],
    })
    controller.abort()
    await vi.advanceTimersByTimeAsync(100)
    expect(vi.getTimerCount()).toBe(0)
  })
})

describe.each(['blob', 'arrayBuffer'])('a download as %s', (as) => {
  /** Gets a byte after each of `gaps`, in seconds. */
  function download(gaps, call = 'fetch', options = {}) {
    vi.useFakeTimers()
    const body = new ReadableStream({
      async start(controller) {
        for (const gap of gaps)
          await delay(gap * 1000).then(() => controller.enqueue(Uint8Array.of(1)))
        controller.close()
      },
    })
    const fetch = async () => new Response(body, { headers: { 'content-type': 'image/png' } })
    const client = createClient({ baseUrl: 'http://127.0.0.1', fetch, retry: 0, ...options })
    const outcome = client[call]({ url: '/a', as }).catch((error) => error)
    return vi.advanceTimersByTimeAsync(200_000).then(() => outcome)
  }

  test.each(['fetch', 'request'])('by %s may take any time while it is steady', async (call) => {
    const expected = as === 'blob' ? { size: 3, type: 'image/png' } : { byteLength: 3 }
    expect(await download([29, 29, 29], call)).toMatchObject(expected)
    expect(vi.getTimerCount()).toBe(0)
  })

  test('times out after 30 seconds of silence', async () => {
    expect(await download([29, 31])).toBeInstanceOf(TimeoutError)
  })

  test('has a timeout that is given as its total', async () => {
    expect(await download([20, 20], 'fetch', { timeout: 30_000 })).toBeInstanceOf(TimeoutError)
  })
})
