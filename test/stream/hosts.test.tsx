import { ndjson, websocket } from 'react-freshet/stream'
import { expect, onTestFinished, test, vi } from 'vitest'
import { collect, read, serveSocket, until } from './support'

test("reads Babel's async generator, which on Hermes has no symbol", async () => {
  const generator = (async function* () {
    yield* [1, 2]
  })()
  const reader = read({ key: ['a'], fn: () => ({ '@@asyncIterator': () => generator }) }, collect)
  await reader.reaches('done')
  expect(reader.now.data).toEqual([1, 2])
})

test('asks React Native for no cache mode, which would add a parameter', async () => {
  vi.stubGlobal('navigator', { product: 'ReactNative' })
  const fetch = vi.fn(async () => new Response('1'))
  await read(ndjson('http://127.0.0.1:1/a'), undefined, { fetch }).reaches('done')
  expect(fetch.mock.calls[0][1]).not.toHaveProperty('cache')
})

test('ping frames break the silence where the socket tells of them', async () => {
  const api = await serveSocket()
  let now = 0
  vi.spyOn(performance, 'now').mockImplementation(() => now)
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => vi.useRealTimers())
  const reader = read(websocket({ url: api.url, timeout: 60_000, retry: 0 }))
  await reader.reaches('open')
  const socket = await api.connection()
  const pass = (ms) => ((now += ms), vi.advanceTimersByTimeAsync(ms))
  for (let round = 0; round < 3; round++) {
    await pass(40_000)
    await new Promise((resolve) => socket.once('pong', resolve).ping())
  }
  expect(reader.now.status).toBe('open')
  await pass(60_000)
  await until(() => expect(reader.now.error?.message).toContain('Browsers hide ping frames'))
})

test('a retry that returns a promise stops the stream with an error that says so', async () => {
  const reader = read({
    key: ['a'],
    fn: () => Promise.reject(new Error('Down')),
    retry: async () => false,
  })
  await reader.reaches('error')
  expect(reader.now.error.message).toContain('retry must return a boolean')
})
