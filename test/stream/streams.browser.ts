import { setImmediate } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocketServer } from 'ws'
import { setUpBrowser } from '../support/browser'
import { serve } from '../support/server'

const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))
const BURST = 10_000
const TYPES = { sse: 'text/event-stream', ndjson: 'application/x-ndjson' }

/** Opens the page on a stream. `peers` has the server's end of each connection. */
async function openStream(transport) {
  const peers = []
  const site = await visit((_, response) => {
    response.writeHead(200, { 'content-type': TYPES[transport] }).flushHeaders()
    const frame = (text) => (transport === 'sse' ? `data: ${text}\n\n` : `${text}\n`)
    peers.push({ response, send: (text) => response.write(frame(text)) })
  })
  let url = '/feed'
  if (transport === 'websocket') {
    const api = await serve(() => {})
    new WebSocketServer({ server: api.server }).on('connection', (socket) => peers.push(socket))
    onTestFinished(() => peers.forEach((socket) => socket.terminate()))
    url = api.url
  }
  const page = await site.open(`/?${new URLSearchParams({ transport, url })}`)
  await page.getByText('open 0').waitFor()
  return { ...site, page, peers }
}

test.each(['sse', 'ndjson', 'websocket'])(
  'a burst over %s reaches reduce whole and in order, in about a render a frame',
  async (transport) => {
    const { page, peers, errors } = await openStream(transport)
    const startedAt = await page.evaluate(() => {
      Object.assign(window.seen, { commits: 0, frames: 0 })
      return performance.now()
    })
    for (let n = 0; n < BURST; n++) {
      peers[0].send(JSON.stringify({ n }))
      if (n % 10 === 0) await setImmediate()
    }
    await page.getByText(`open ${BURST}`).waitFor()
    const { data, commits, frames, now } = await page.evaluate(() => {
      const { data, commits, frames } = window.seen
      return { data, commits, frames, now: performance.now() }
    })
    expect(data).toEqual({ count: BURST, misplaced: 0 })
    // Where a busy machine skips frames, a timer renders every 100 ms.
    expect(commits).toBeLessThanOrEqual(frames + (now - startedAt) / 100 + 1)
    expect([peers.length, errors]).toEqual([1, []])
  },
)

test.each(['sse', 'ndjson', 'websocket'])(
  'a long integer keeps its digits over %s',
  async (transport) => {
    const { page, peers } = await openStream(transport)
    peers[0].send('{"n":0,"id":1234567890123456789}')
    await page.getByText('open 1').waitFor()
    expect(await page.evaluate(() => window.seen.last)).toEqual({ n: 0, id: '1234567890123456789' })
  },
)

test('a WebSocket comes back after a drop, sends, and stops at a refusal', async () => {
  const { page, peers } = await openStream('websocket')
  peers[0].terminate()
  await expect.poll(() => peers.length, { timeout: 30_000 }).toBe(2)
  peers[1].on('message', (text) => peers[1].send(`${text}`))
  await page.evaluate(() => window.seen.send({ n: 0 }))
  await page.getByText('open 1').waitFor()
  peers[1].close(4401, 'Expired')
  await page.getByText('error 1').waitFor()
  expect(await page.evaluate(() => window.seen.error.code)).toBe(4401)
})

test('server-sent events resume with a non-ASCII id in UTF-8', async () => {
  const { page, peers, requests } = await openStream('sse')
  peers[0].response.end('retry: 1\nid: é水\ndata: {"n":0}\n\n')
  await expect.poll(() => peers.length, { timeout: 30_000 }).toBe(2)
  peers[1].send('{"n":1}')
  await page.getByText('open 2').waitFor()
  expect(Buffer.from(requests[1].headers['last-event-id'], 'latin1').toString()).toBe('é水')
})
