import { act } from '@testing-library/react'
import { NetworkError, TimeoutError } from 'react-freshet'
import { sse } from 'react-freshet/stream'
import { beforeEach, expect, test, vi } from 'vitest'
import { read } from './support'

// The subject here is time, so the clock is fake, and so are the replies.
beforeEach(() => {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true)
  vi.useFakeTimers({ now: 0 })
  vi.spyOn(Math, 'random').mockReturnValue(0)
})

const pass = (ms) => act(() => vi.advanceTimersByTimeAsync(ms))
const events = (body) => new Response(body, { headers: { 'content-type': 'text/event-stream' } })
const unavailable = (headers = {}) => new Response(null, { status: 503, headers })

/** A reply that stays open, and `write` to add to it. */
function openReply() {
  const reply = {}
  const start = (controller) => {
    reply.write = (text) => controller.enqueue(new TextEncoder().encode(text))
    reply.break = () => controller.error(new Error('reset'))
  }
  return Object.assign(reply, { response: events(new ReadableStream({ start })) })
}

/** Reads a stream whose nth request gets `answer(n)`. `times` lists when each was made. */
function readAnswers(answer, options = {}, clientOptions = {}) {
  const times = []
  const fetch = async () => answer(times.push(Date.now()) - 1)
  const reader = read(sse({ url: '/feed', ...options }), undefined, { fetch, ...clientOptions })
  return Object.assign(reader, { times })
}

test('waits twice as long each time, up to 30 seconds, with no error shown', async () => {
  const reader = readAnswers(() => unavailable(), {}, { retry: 0 })
  await pass(100_000)
  expect(reader.times).toEqual([0, 500, 1500, 3500, 7500, 15_500, 31_500, 61_500, 91_500])
  expect(reader.now).toMatchObject({ status: 'reconnecting', error: undefined })
  reader.unmount()
  await pass(0)
  expect(vi.getTimerCount()).toBe(0)
})

test('spreads its waits by up to a quarter', async () => {
  Math.random.mockReturnValue(1)
  const { times } = readAnswers(() => unavailable())
  await pass(400)
  expect(times).toEqual([0, 375])
})

test('a message resets the wait, and a connection that only opens does not', async () => {
  const { times } = readAnswers((n) => events(n === 3 ? 'data: 1\n\n' : ''))
  await pass(4000)
  expect(times).toEqual([0, 500, 1500, 3500, 4000])
})

test('so do ten quiet seconds of connection', async () => {
  const reply = openReply()
  const { times } = readAnswers((n) => (n === 2 ? reply.response : unavailable()))
  await pass(11_500)
  reply.break()
  await pass(500)
  expect(times).toEqual([0, 500, 1500, 12_000])
})

test.each([
  [3000, [0, 3000, 6000, 9000, 13_000]],
  [300, [0, 300, 1300, 3300, 7300]],
])('retry: %d is the first wait and the least', async (retry, expected) => {
  const { times } = readAnswers((n) => (n ? unavailable() : events(`retry: ${retry}\nretry: x\n`)))
  await pass(13_000)
  expect(times).toEqual(expected)
})

test.each([
  [0, 1000, [0, 250, 500, 750, 1000]],
  [31_536_000_000, 3_600_000, [0, 3_600_000]],
])('retry: %d counts as 250 ms at least, and an hour at most', async (retry, span, expected) => {
  const { times } = readAnswers(() => events(`retry: ${retry}\ndata: 1\n\n`))
  await pass(span)
  expect(times).toEqual(expected)
})

test.each([
  ['120', 120_000],
  ['31536000', 3_600_000],
])('obeys Retry-After: %s, for an hour at most', async (seconds, wait) => {
  const { times } = readAnswers(() => unavailable({ 'retry-after': seconds }))
  await pass(wait - 1)
  expect(times).toHaveLength(1)
  await pass(10)
  expect(times).toHaveLength(2)
})

test('gives up after `retry` failures in a row, with the last error', async () => {
  const retryDelay = (_, attempt) => attempt * 10
  const reader = readAnswers(() => unavailable(), { retry: 2, retryDelay })
  await pass(60_000)
  expect(reader.times).toEqual([0, 10, 30])
  expect(reader.now).toMatchObject({ status: 'error', error: { status: 503 } })
})

test('a retry function decides, but never repeats a reply that cannot be read', async () => {
  const answer = (n) => (n ? events('data: oops\n\n') : new Response(null, { status: 404 }))
  const reader = readAnswers(answer, { retry: () => true })
  await pass(60_000)
  expect(reader.times).toEqual([0, 500])
  expect(reader.now.error.name).toBe('ParseError')
})

test('outlasts an open circuit', async () => {
  const open = Object.assign(new Error('Open'), { name: 'CircuitOpenError' })
  const middleware = [(request, next) => (Date.now() < 1000 ? Promise.reject(open) : next(request))]
  const reader = readAnswers(() => openReply().response, {}, { middleware })
  await pass(2000)
  expect([reader.times, reader.now.status]).toEqual([[1500], 'open'])
})

test.each([
  [undefined, 1],
  [2, 3],
])('a POST with retry: %s that always breaks halfway is sent %d times', async (retry, count) => {
  const answer = () => {
    const reply = openReply()
    reply.write('data: 1\n\n')
    setTimeout(reply.break, 10)
    return reply.response
  }
  const reader = readAnswers(answer, { body: {}, retry }, { retry: 5 })
  await pass(60_000)
  expect(reader.times).toHaveLength(count)
  expect(reader.now).toMatchObject({ data: 1, error: expect.any(NetworkError) })
})

test('a GET that may not reconnect is done when the server ends it', async () => {
  const reader = readAnswers(() => events('data: 1\n\n'), { retry: 0 })
  await pass(60_000)
  expect(reader.now).toMatchObject({ status: 'done', data: 1 })
})

test('rests while offline, and connects as soon as the network is back', async () => {
  const onLine = vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(false)
  const { times } = readAnswers(() => unavailable())
  await pass(60_000)
  onLine.mockReturnValue(true)
  window.dispatchEvent(new Event('online'))
  await pass(0)
  expect(times).toEqual([0, 60_000])
})

test('timeout limits the wait for a reply', async () => {
  const reader = readAnswers(() => new Promise(() => {}), { timeout: 1000 })
  await pass(1500)
  expect(reader.times).toEqual([0, 1500])
})

test('timeout limits silence, which a comment breaks', async () => {
  const reply = openReply()
  const reader = readAnswers(() => reply.response, { timeout: 1000, retry: 0 })
  for (let beat = 0; beat < 5; beat++) {
    await pass(900)
    reply.write(':\n')
  }
  await pass(999)
  expect(reader.now.status).toBe('open')
  await pass(1)
  expect(reader.now.error).toEqual(new TimeoutError('GET /feed was silent for 1000 ms'))
})

test('the client’s timeout does not end a stream', async () => {
  const reader = readAnswers(() => openReply().response, {}, { timeout: 1000 })
  await pass(3_600_000)
  expect([reader.times, reader.now.status]).toEqual([[0], 'open'])
})
