import { circuitBreaker, CircuitOpenError } from 'react-freshet/middleware'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { API, connect, failureOf, manual, reply, settle, track } from './helpers'

afterEach(() => vi.useRealTimers())

function start(options, clientOptions) {
  const api = manual([circuitBreaker({ threshold: 2, cooldown: 1000, ...options })], clientOptions)
  /** Makes a request. `call` is undefined if the breaker kept it back. */
  async function send(request) {
    const before = api.calls.length
    const outcome = track(api.client.request({ url: '/a', ...request }))
    await settle()
    return { outcome, call: api.calls[before] }
  }
  async function answer(...statuses) {
    for (const status of statuses) await (await send()).call.answer(status)
  }
  const isOpen = async () => (await send()).outcome.error instanceof CircuitOpenError
  return { ...api, send, answer, isOpen }
}

describe('a closed circuit', () => {
  test('opens after `threshold` failures in a row, for its own origin only', async () => {
    const { send, answer } = start()
    await answer(500, 200, 503)
    await (await send()).call.reset()
    const { outcome, call } = await send({ method: 'POST' })
    expect(call).toBeUndefined()
    expect(outcome.error).toMatchObject({
      name: 'CircuitOpenError',
      origin: API,
      retryAt: Date.now() + 1000,
    })
    expect((await send({ url: 'http://127.0.0.1:2' })).call).toBeDefined()
  })

  test('takes 4xx replies as neither failure nor success', async () => {
    const { answer, isOpen } = start()
    await answer(500, 404, 429, 401, 500)
    expect(await isOpen()).toBe(true)
  })

  test('counts timeouts, but not aborts', async () => {
    const { send, isOpen } = start({ threshold: 1 })
    const controller = new AbortController()
    const { call } = await send({ signal: controller.signal })
    controller.abort()
    await call.reset()
    expect((await send({ timeout: 10 })).call).toBeDefined()
    await settle(10)
    expect(await isOpen()).toBe(true)
  })

  test('does not blame the server while the device is offline', async () => {
    const onlineSource = { get: () => false, subscribe: () => () => {} }
    const { send, isOpen } = start({ threshold: 1 }, { onlineSource })
    await (await send()).call.reset()
    expect(await isOpen()).toBe(false)
  })

  test('by default opens after 5 failures, for 10 seconds', async () => {
    const { answer, isOpen } = start({ threshold: undefined, cooldown: undefined })
    await answer(500, 500, 500, 500, 500)
    await settle(9999)
    expect(await isOpen()).toBe(true)
    await settle(1)
    expect(await isOpen()).toBe(false)
  })
})

describe('after the cooldown', () => {
  async function halfOpen(request) {
    const api = start()
    await api.answer(500, 500)
    await settle(1000)
    return { ...api, probe: (await api.send(request)).call }
  }

  test.each([200, 404])('one probe goes, and a %i closes the circuit', async (status) => {
    const { probe, answer, isOpen } = await halfOpen()
    expect(await isOpen()).toBe(true)
    await probe.answer(status)
    await answer(500)
    expect([await isOpen(), await isOpen()]).toEqual([false, false])
  })

  test('a failed probe starts another cooldown', async () => {
    const { probe, isOpen } = await halfOpen()
    await probe.answer(503)
    await settle(999)
    expect(await isOpen()).toBe(true)
    await settle(1)
    expect(await isOpen()).toBe(false)
  })

  test('an aborted probe makes way for one more', async () => {
    const controller = new AbortController()
    const { isOpen } = await halfOpen({ signal: controller.signal })
    controller.abort()
    expect([await isOpen(), await isOpen()]).toEqual([false, true])
  })
})

test.each([200, 500])('a late %i from before it opened changes nothing', async (status) => {
  const { send, answer, isOpen } = start()
  const early = await send()
  await answer(500, 500)
  await settle(500)
  await early.call.answer(status)
  expect(await isOpen()).toBe(true)
  await settle(500)
  expect(await isOpen()).toBe(false)
})

test('a clock that is set back does not keep it open', async () => {
  const { answer, isOpen } = start()
  await answer(500, 500)
  vi.setSystemTime(Date.now() - 3_600_000)
  expect(await isOpen()).toBe(true)
  await settle(1000)
  expect(await isOpen()).toBe(false)
})

test('an open circuit ends the retries, and cached data stays', async () => {
  const middleware = [circuitBreaker({ threshold: 2, cooldown: Infinity })]
  const retry = vi.fn(() => true)
  const { client, requests } = await connect(reply('', {}, 503), {
    middleware,
    retry,
    retryDelay: 0,
  })
  client.set('/a', 'kept')
  expect(await failureOf(client.fetch('/a', { staleTime: 0 }))).toBeInstanceOf(CircuitOpenError)
  expect(requests).toHaveLength(2)
  expect(retry).toHaveBeenCalledTimes(2)
  expect(client.get('/a')).toBe('kept')
})

test('bad options are refused by name', () => {
  expect(() => circuitBreaker({ threshold: 0 })).toThrow('threshold must be')
  expect(() => circuitBreaker({ cooldown: NaN })).toThrow('cooldown must be')
})
