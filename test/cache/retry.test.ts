import { NetworkError, ParseError, TimeoutError, ValidationError } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { counting, derived, failure, manual, setUp, tick, watch } from './helpers'

/** Fetches a query that always fails with `error`; gives the waits between its attempts. */
async function waitsAfter(error, options?) {
  const { client } = setUp()
  vi.setSystemTime('2030-01-06T08:49:00Z')
  const times = []
  const query = derived('data', () => (times.push(Date.now()), Promise.reject(error)), options)
  const fetched = watch(client.fetch(query))
  await vi.runAllTimersAsync()
  expect(fetched.error).toBe(error)
  return times.slice(1).map((time, position) => time - times[position])
}

describe('what is retried', () => {
  const attemptsFor = async (reply) => {
    const fetch = vi.fn(async () => reply())
    const { client } = setUp({ baseUrl: 'http://localhost', fetch, retryDelay: 0 })
    vi.useRealTimers()
    await client.prefetch('/data')
    return fetch.mock.calls.length
  }

  test.each([408, 429, 500, 502, 503, 504])('status %i, twice', async (status) => {
    expect(await attemptsFor(() => new Response(null, { status }))).toBe(3)
  })

  test.each([400, 401, 404, 422, 501, 505])('not status %i', async (status) => {
    expect(await attemptsFor(() => new Response(null, { status }))).toBe(1)
  })

  test('a network error, and not a reply that does not parse', async () => {
    expect(await attemptsFor(() => Promise.reject(new TypeError('Failed to fetch')))).toBe(3)
    expect(await attemptsFor(() => new Response('{'))).toBe(1)
  })

  test.each([
    ['any error', new Error('Broken'), 2],
    ['a network error', new NetworkError('Down'), 2],
    ['a timeout', new TimeoutError('Slow'), 2],
    ['status 429', failure(429), 2],
    ['status 501', failure(501), 2],
    ['status 403', failure(403), 0],
    ['response.status 404', Object.assign(new Error(), { response: { status: 404 } }), 0],
    ['a parse error', new ParseError('Bad'), 0],
    ['a validation error', new ValidationError('Bad', []), 0],
  ])('from fn, by its kind: %s', async (_, error, retries) => {
    expect(await waitsAfter(error)).toHaveLength(retries)
  })
})

describe('retry', () => {
  test.each([0, 5])('of %i is a count', async (retry) => {
    expect(await waitsAfter(failure(503), { retry })).toHaveLength(retry)
  })

  test('as a function decides, for any status, counting from 1', async () => {
    const error = failure(404)
    const retry = vi.fn((_, attempt) => attempt < 2)
    expect(await waitsAfter(error, { retry })).toHaveLength(1)
    expect(retry.mock.calls).toEqual([1, 2].map((attempt) => [error, attempt]))
  })

  test('as a function cannot repeat a parse error', async () => {
    const retry = (_, attempt) => attempt < 3
    expect(await waitsAfter(new ParseError('Bad'), { retry })).toEqual([])
  })

  test('of Infinity goes on until a load succeeds, with no error meanwhile', async () => {
    const { client, errors } = setUp({ retry: Infinity })
    const query = counting()
    for (let count = 0; count < 50; count++) query.fn.mockRejectedValueOnce(failure(503))
    const fetched = watch(client.fetch(query))
    await vi.runAllTimersAsync()
    expect([fetched.value, errors]).toEqual([51, []])
  })

  test('comes from whoever starts the load', async () => {
    const { client } = setUp()
    const query = derived('data', () => Promise.reject(failure(503)))
    void client.prefetch(query, { retry: 0 })
    void client.prefetch(query, { retry: 5 })
    await vi.runAllTimersAsync()
    expect(query.fn).toHaveBeenCalledOnce()
  })

  test('stops, timer and all, when the load is cancelled during the wait', async () => {
    const { client } = setUp()
    void client.prefetch(derived('data', () => Promise.reject(failure(503))))
    await tick()
    expect(vi.getTimerCount()).toBe(1)
    client.cancel()
    expect(vi.getTimerCount()).toBe(0)
  })
})

describe('retryDelay', () => {
  test('doubles from 500 ms to at most 30 seconds, less up to a quarter', async () => {
    const random = vi.spyOn(Math, 'random').mockReturnValue(0)
    expect(await waitsAfter(failure(503), { retry: 8 })).toEqual([
      500, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000,
    ])
    random.mockReturnValue(1)
    expect(await waitsAfter(failure(503))).toEqual([375, 750])
  })

  test('may be a number, beyond 2^31 too, or a function', async () => {
    expect(await waitsAfter(failure(503), { retry: 1, retryDelay: 2 ** 32 })).toEqual([2 ** 32])
    const retryDelay = (error, attempt) => error.status * attempt
    expect(await waitsAfter(failure(503), { retryDelay })).toEqual([503, 1006])
  })
})

describe('Retry-After', () => {
  const waitFor = (headers) => waitsAfter(failure(429, headers), { retry: 1, retryDelay: 10 })

  test.each([
    ['7', [7000]],
    ['60', [60_000]],
    ['61', []],
    ['Sun, 06 Jan 2030 08:49:37 GMT', [37_000]],
    ['Sunday, 06-Jan-30 08:49:37 GMT', [37_000]],
    ['Sun Jan  6 08:49:37 2030', [37_000]],
    ['Sun, 06 Jan 2030 09:49:37 GMT', []],
    ['Sun, 06 Nov 1994 08:49:37 GMT', [10]],
    ['soon', [10]],
    ['-5', [10]],
  ])('of %s gives the waits %j', async (value, waits) => {
    expect(await waitFor({ 'retry-after': value })).toEqual(waits)
  })

  test("counts from the reply's Date, whatever this clock says", async () => {
    const date = 'Sun, 06 Nov 1994 08:49:30 GMT'
    expect(await waitFor({ date, 'retry-after': date.replace(':30', ':35') })).toEqual([5000])
  })

  test("is found under an SDK error's response", async () => {
    const response = new Response(null, { status: 429, headers: { 'retry-after': '9' } })
    expect(await waitsAfter(Object.assign(new Error(), { response }))).toEqual([9000, 9000])
  })
})

describe('timeout', () => {
  test('is 30 seconds for a request, and there is none for fn', async () => {
    const fetch = () => new Promise(() => {})
    const { client } = setUp({ baseUrl: 'http://localhost', fetch, retry: 0 })
    const [request, fn] = ['/data', manual().query].map((query) => watch(client.fetch(query)))
    await tick(29_999)
    expect(request).toEqual({})
    await tick(1)
    expect(request.error).toBeInstanceOf(TimeoutError)
    expect([fn, vi.getTimerCount()]).toEqual([{}, 0])
  })

  test.each([100, 2 ** 32])('of %i ms aborts each attempt, which is retried', async (timeout) => {
    const { client } = setUp({ retryDelay: 1 })
    const { query, calls } = manual('data', { timeout })
    const fetched = watch(client.fetch(query))
    await tick(timeout - 1)
    expect(calls[0].signal.aborted).toBe(false)
    await tick(2)
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false])
    calls[0].resolve('too late')
    calls[1].resolve('in time')
    await tick()
    expect([fetched.value, vi.getTimerCount()]).toEqual(['in time', 0])
  })
})
