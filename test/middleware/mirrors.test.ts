import { NetworkError } from 'react-freshet/core'
import { mirrors } from 'react-freshet/middleware'
import { afterEach, describe, expect, test, vi } from 'vitest'
import {
  API,
  collectGarbage,
  connect,
  failureOf,
  manual,
  reply,
  settle,
  track,
  until,
} from './helpers'

afterEach(() => vi.useRealTimers())

const MIRRORS = ['http://127.0.0.1:2', 'http://127.0.0.1:3']

async function start(options, clientOptions) {
  const api = manual([mirrors(MIRRORS, { hedgeAfter: 100, ...options })], clientOptions)
  const outcome = track(api.client.fetch('/a?key=secret'))
  await settle()
  return { ...api, outcome, aborted: () => api.calls.map(({ request }) => request.signal.aborted) }
}

describe('a read', () => {
  test.each([200, 404, 401])('that the API answers with %i goes nowhere else', async (status) => {
    const { calls, outcome } = await start()
    await calls[0].answer(status)
    await settle(1000)
    expect(calls).toHaveLength(1)
    expect(outcome.error?.status ?? 200).toBe(status)
  })

  test.each([408, 429, 500, 503])('goes on at once after a %i', async (status) => {
    const { calls, outcome } = await start()
    await calls[0].answer(status)
    expect(calls[1].request.url).toBe(`${MIRRORS[0]}/a?key=secret`)
    await calls[1].answer(200, '"mirrored"')
    expect(outcome.value).toBe('mirrored')
  })

  test('is hedged origin by origin; the first success wins and the rest are aborted', async () => {
    const { calls, outcome, aborted } = await start()
    await settle(99)
    expect(calls).toHaveLength(1)
    await settle(101)
    expect(calls.map(({ origin }) => origin)).toEqual([API, ...MIRRORS])
    await calls[1].answer(200, '"second"')
    expect(outcome.value).toBe('second')
    expect(aborted()).toEqual([true, false, true])
  })

  test('is hedged after 2 seconds by default', async () => {
    const { calls } = await start({ hedgeAfter: undefined })
    await settle(1999)
    expect(calls).toHaveLength(1)
    await settle(1)
    expect(calls).toHaveLength(2)
  })

  test("waits for the API when a mirror says no, as the mirror's copy may lag", async () => {
    const { calls, outcome } = await start()
    await settle(100)
    await calls[1].answer(404)
    await calls[2].reset()
    await calls[0].answer(200, '"late"')
    expect(outcome.value).toBe('late')
  })

  test('that is cancelled aborts every origin and asks no more', async () => {
    const { client, calls, aborted } = await start()
    await settle(100)
    client.cancel()
    await calls[0].reset()
    await settle(1000)
    expect(aborted()).toEqual([true, true])
  })

  test('that fails everywhere is a NetworkError with every cause, in order', async () => {
    const { calls, outcome } = await start()
    await settle(100)
    await calls[1].reset()
    await calls[2].answer(404)
    await calls[0].answer(503)
    expect(outcome.error).toBeInstanceOf(NetworkError)
    expect(outcome.error.message).toBe(
      `GET /a failed at every origin: ${API} 503, ${MIRRORS[0]} NetworkError, ${MIRRORS[1]} 404`,
    )
    expect(outcome.error.cause.errors).toMatchObject([
      { name: 'HttpError', status: 503 },
      { name: 'NetworkError' },
      { name: 'HttpError', status: 404 },
    ])
  })

  test("that fails everywhere is retried after the API's Retry-After", async () => {
    const { calls } = await start({}, { retry: 1, retryDelay: 0 })
    await calls[0].answer(429, '', { 'retry-after': '5' })
    await calls[1].reset()
    await calls[2].reset()
    await settle(4999)
    expect(calls).toHaveLength(3)
    await settle(1)
    expect(calls).toHaveLength(4)
  })
})

test('writes, and reads of other origins, are never mirrored', async () => {
  const { client, calls } = manual([mirrors(MIRRORS)])
  track(client.request({ url: '/a', body: {} }))
  track(client.fetch('http://127.0.0.1:9/b'))
  await settle(5000)
  for (const call of calls) await call.answer(503)
  expect(calls).toHaveLength(2)
})

test('an origin is asked once, however often it is listed', async () => {
  const { client, calls } = manual([mirrors([`${API}/`, MIRRORS[0], new URL(MIRRORS[0])])])
  track(client.fetch('/a'))
  await settle(10_000)
  expect(calls.map(({ origin }) => origin)).toEqual([API, MIRRORS[0]])
})

test('a POST that reads reaches each origin with its body', async () => {
  class StrictRequest extends Request {
    constructor(input, init) {
      if (input.bodyUsed) throw new TypeError('React Native refuses this')
      super(input, init)
    }
  }
  vi.stubGlobal('Request', StrictRequest)
  const mirror = await connect()
  const api = await connect(reply('', {}, 503), { middleware: [mirrors([mirror.url])] })
  expect(await api.client.fetch({ url: '/search', body: { q: 'é' } })).toBe('ok')
  const sent = {
    method: 'POST',
    body: '{"q":"é"}',
    headers: { 'content-type': 'application/json' },
  }
  expect([...api.requests, ...mirror.requests]).toMatchObject([sent, sent])
})

test("the loser's socket closes, and on cancel so does the winner's", async () => {
  const mirror = await connect(async (_, response) => {
    await until(() => api.requests.length)
    response.write('[')
  })
  const api = await connect(() => {}, { middleware: [mirrors([mirror.url], { hedgeAfter: 0 })] })
  const call = failureOf(api.client.fetch('/a'))
  await until(() => api.requests[0]?.aborted)
  expect(mirror.requests[0].aborted).toBeUndefined()
  await collectGarbage()
  api.client.cancel()
  await call
  await until(() => mirror.requests[0].aborted)
})

test('bad options are refused by name', () => {
  expect(() => mirrors(MIRRORS[0])).toThrow('array of origins')
  expect(() => mirrors([API, `${API}/v2`])).toThrow('Mirror 2 must be an origin')
  expect(() => mirrors(['example.com'])).toThrow('Mirror 1 must be an origin')
  expect(() => mirrors([], { hedgeAfter: -1 })).toThrow('hedgeAfter must be')
  expect(() => mirrors([], { forwardHeaders: 'x-key' })).toThrow('forwardHeaders must be')
})
