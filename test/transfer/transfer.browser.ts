import { once } from 'node:events'
import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json } from '../support/server'

const MIB = 2 ** 20
const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))
const poll = (read) => expect.poll(read, { timeout: 30_000 })

/**
 * A page, and an HTTP/1.1 API on another origin. `next()` gives the API's next request unread, so
 * an upload stalls until the test reads it.
 */
async function setUp(sameOriginHandler) {
  const waiting = []
  const server = createServer((request, response) => {
    response.setHeader('access-control-allow-origin', request.headers.origin)
    response.setHeader('access-control-allow-credentials', 'true')
    response.setHeader('access-control-expose-headers', 'etag')
    if (request.method !== 'OPTIONS') return waiting.push({ request, response })
    const asked = request.headers['access-control-request-headers'] ?? ''
    response.setHeader('access-control-allow-headers', asked)
    response.writeHead(204, { 'access-control-allow-methods': 'PUT' }).end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())

  const { open, context, requests } = await visit(sameOriginHandler)
  const page = await open()
  const baseUrl = `http://127.0.0.1:${server.address().port}/api`
  await page.evaluate((url) => (window.baseUrl = url), baseUrl)
  const state = () =>
    page.evaluate(() => {
      const { status, upload, download, data, error } = transfer
      return { status, upload, download, data: data?.size ?? data, error: error?.name }
    })
  const next = () => vi.waitUntil(() => waiting.shift(), { timeout: 30_000 })
  return { page, context, requests, state, next, waiting }
}

async function sizeOf(request) {
  let size = 0
  for await (const chunk of request) size += chunk.length
  return size
}

async function write(response, mebibytes) {
  const chunk = Buffer.alloc(MIB)
  while (mebibytes--) if (!response.write(chunk)) await once(response, 'drain')
}

const upload = (page, size) =>
  page.evaluate((size) => void transfer.mutate({ url: '/files', body: fileOf(size) }), size)
const download = (page) =>
  page.evaluate(() => void transfer.mutate({ url: '/files/1', as: 'blob' }))
const start = (page) => page.evaluate(() => start({ baseUrl }))
const hasBegun = (state) => poll(async () => (await state()).upload?.loaded).toBeGreaterThan(0)

describe('an upload', () => {
  test("shows its progress, and goes through baseUrl with the client's headers", async () => {
    const { page, state, next } = await setUp()
    await page.evaluate(() => start({ baseUrl, headers: async () => ({ authorization: 'k' }) }))
    expect(await state()).toEqual({ status: 'idle' })
    await upload(page, 64)

    const { request, response } = await next()
    expect([request.method, request.url, request.headers.authorization]).toEqual([
      'POST',
      '/api/files',
      'k',
    ])
    await hasBegun(state)
    const midway = await state()
    expect(midway).toMatchObject({ status: 'pending', upload: { total: 64 * MIB } })
    expect(midway.upload.loaded).toBeLessThan(64 * MIB)

    json(response, { size: await sizeOf(request) }, 201)
    await poll(state).toMatchObject({
      status: 'success',
      data: 64 * MIB,
      upload: { loaded: 64 * MIB, total: 64 * MIB },
    })
  })

  test.each([
    [undefined, undefined],
    ['follow', 3],
  ])('with an API key and redirect: %s shows the total %s', async (redirect, total) => {
    const { page, state, requests } = await setUp((_, response) => response.writeHead(204).end())
    await page.evaluate(async (redirect) => {
      await start({ headers: { 'x-api-key': 'k' } })
      transfer.mutate({ url: '/files', body: new Blob(['abc']), redirect })
    }, redirect)
    await poll(state).toMatchObject({ status: 'success' })
    expect((await state()).upload?.total).toBe(total)
    expect(requests[0].headers['x-api-key']).toBe('k')
  })

  test.each([false, true])('sends each kind of body (middleware: %s)', async (withMiddleware) => {
    const { page, requests } = await setUp((_, response) => response.writeHead(204).end())
    const totals = await page.evaluate(async (withMiddleware) => {
      await start({ middleware: withMiddleware ? [limit(1)] : [] })
      const form = new FormData()
      form.append('file', new File(['née'], 'a.txt'))
      const bytes = new TextEncoder().encode('née')
      const stream = new Blob(['née']).stream()
      const totals = []
      for (const body of [form, { a: 'née' }, 'née', bytes, stream, new URLSearchParams('a=1')]) {
        await transfer.mutateAsync({ url: '/files', body })
        await new Promise((resolve) => setTimeout(resolve))
        while (transfer.pending) await new Promise(requestAnimationFrame)
        totals.push(transfer.upload.total)
      }
      return totals
    }, withMiddleware)

    const [{ bytes, headers }, ...others] = requests
    const form = await new Response(bytes, { headers }).formData()
    expect(await form.get('file').text()).toBe('née')
    expect(others.map(({ body }) => body)).toEqual(['{"a":"née"}', 'née', 'née', 'née', 'a=1'])
    expect(others[0].headers['content-type']).toBe('application/json')
    expect(totals).toEqual(requests.map(({ bytes }) => bytes.length))
  })

  test('sends what middleware made of it, and middleware sees the reply', async () => {
    const { page, requests } = await setUp((_, response) => json(response, 1, 201, { etag: 'e' }))
    const seen = await page.evaluate(async () => {
      let reply
      const shout = async (request, next) => {
        const body = (await request.text()).toUpperCase()
        return (reply = await next(new Request(request, { body })))
      }
      await start({ middleware: [shout] })
      const data = await transfer.mutateAsync({ url: '/a', body: 'hi', withHeaders: ['etag'] })
      return { data, path: new URL(reply.url).pathname }
    })
    expect(requests[0].body).toBe('HI')
    expect(seen).toEqual({ data: { body: 1, status: 201, headers: { etag: 'e' } }, path: '/a' })
  })

  test('starts again after a token refresh, whose own bytes do not count', async () => {
    const { page, state, next } = await setUp()
    await page.evaluate(() => {
      let token = 'old'
      const refresh = async ({ request }) => (token = await request({ url: '/token', body: 'r' }))
      return start({ baseUrl, middleware: [auth({ token: () => token, refresh })] })
    })
    await upload(page, 8)
    const log = []
    for (const [reply, status] of [['Expired', 401], ['new'], ['Stored']]) {
      const { request, response } = await next()
      log.push([request.url, request.headers.authorization, await sizeOf(request)])
      json(response, reply, status)
    }

    await poll(state).toMatchObject({ data: 'Stored', upload: { loaded: 8 * MIB } })
    expect(log).toEqual([
      ['/api/files', 'Bearer old', 8 * MIB],
      ['/api/token', undefined, 1],
      ['/api/files', 'Bearer new', 8 * MIB],
    ])
    const totals = await page.evaluate(() => renders.flatMap(({ upload }) => upload?.total ?? []))
    expect(new Set(totals)).toEqual(new Set([8 * MIB]))
  })

  test('can be cancelled: the connection closes, and the hook goes idle', async () => {
    const { page, state, next } = await setUp()
    await start(page)
    await upload(page, 64)
    const { request } = await next()
    await hasBegun(state)
    await page.evaluate(() => transfer.cancel())

    await expect(sizeOf(request)).rejects.toThrow('aborted')
    await poll(state).toEqual({ status: 'idle' })
    expect(await page.evaluate(() => reported)).toEqual([])
  })

  test("goes on unseen after a sign-out, and is never sent again as the next user's", async () => {
    const { page, state, next } = await setUp()
    await page.evaluate(async () => {
      window.token = 'first'
      const refresh = () => (window.token = 'renewed')
      const middleware = [auth({ token: () => window.token, refresh })]
      await start({ baseUrl, middleware, user: 'first' })
    })
    await upload(page, 32)
    const { request, response } = await next()
    await hasBegun(state)
    await page.evaluate(() => client.setUser((window.token = 'second')))
    await poll(state).toEqual({ status: 'idle' })

    expect(await sizeOf(request)).toBe(32 * MIB)
    await Promise.all([page.waitForResponse('**/files'), json(response, 'Expired', 401)])
    expect(await state()).toEqual({ status: 'idle' })
    await page.evaluate(() => void transfer.mutate({ url: '/own', body: 'a' }))
    const { url, headers } = (await next()).request
    expect([url, headers.authorization]).toEqual(['/api/own', 'Bearer second'])
    expect(await page.evaluate(() => reported)).toEqual([])
  })

  test('outlives its component', async () => {
    const { page, next } = await setUp()
    await page.evaluate(() => start({ baseUrl }, { onSuccess: (size) => (window.size = size) }))
    await upload(page, 32)
    const { request, response } = await next()
    await page.evaluate(() => root.unmount())
    json(response, await sizeOf(request))
    await poll(() => page.evaluate(() => window.size)).toBe(32 * MIB)
  })

  test('fails as any write does', async () => {
    const { page, state, next } = await setUp()
    await start(page)
    await upload(page, 1)
    const refused = await next()
    await sizeOf(refused.request)
    json(refused.response, { message: 'Too large' }, 413)
    await poll(state).toEqual({ status: 'error', error: 'HttpError', upload: expect.anything() })
    expect(await page.evaluate(() => transfer.error.body)).toEqual({ message: 'Too large' })

    await page.evaluate(() => void transfer.mutate({ url: '/files', body: 'a', timeout: 100 }))
    await poll(state).toMatchObject({ error: 'TimeoutError' })
  })

  test('without a network is a NetworkError', async () => {
    const { page, context, state } = await setUp()
    await start(page)
    await context.setOffline(true)
    await upload(page, 1)
    await poll(state).toMatchObject({ error: 'NetworkError' })
  })

  test('obeys credentials, by fetch where XMLHttpRequest cannot', async () => {
    const { page, next, requests } = await setUp((_, response) => json(response, 1))
    const warnings = []
    page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()))
    await page.evaluate(() => (document.cookie = 'a=1'))
    await start(page)
    const cookies = []
    for (const credentials of ['same-origin', 'include']) {
      await page.evaluate(
        (credentials) => void transfer.mutate({ url: '/files', body: 'a', credentials }),
        credentials,
      )
      cookies.push((await next()).request.headers.cookie)
    }
    expect(cookies).toEqual([undefined, 'a=1'])
    expect(warnings).toEqual([])

    await page.evaluate(() =>
      transfer.mutateAsync({ url: location.href, body: 'a', credentials: 'omit' }),
    )
    expect(requests[0].headers.cookie).toBeUndefined()
    expect(warnings).toEqual([expect.stringContaining('no upload progress with credentials')])
  })

  test('that an outbox keeps waits for the network, and then shows its progress', async () => {
    const { page, context, state, next } = await setUp()
    await page.evaluate(() => start({ baseUrl }, typed))
    await page.evaluate(() => outbox(client, { mutations: { typed } }).ready)
    await context.setOffline(true)
    await page.evaluate(() => void transfer.mutate(fileOf(2)))
    await poll(state).toMatchObject({ status: 'pending' })
    await context.setOffline(false)

    const { request, response } = await next()
    expect([request.method, request.url]).toEqual(['PUT', '/api/files/a.bin'])
    expect(request.headers).toMatchObject({
      'content-type': 'image/png',
      'idempotency-key': expect.any(String),
    })
    json(response, await sizeOf(request))
    await poll(state).toMatchObject({ data: 2 * MIB, upload: { loaded: 2 * MIB } })
  })

  test("that an outbox keeps outlasts the outbox's timeout while it makes progress", async () => {
    const { page, state, next } = await setUp()
    await page.clock.install()
    await page.evaluate(() => start({ baseUrl }, typed))
    await page.evaluate(() => outbox(client, { mutations: { typed } }).ready)
    await page.evaluate(() => void transfer.mutate(fileOf(96)))
    const { request, response } = await next()
    const loaded = async () => (await state()).upload?.loaded ?? 0
    let size = 0
    let pauseAt = 30 * MIB
    for await (const chunk of request) {
      size += chunk.length
      if (size < pauseAt) continue
      await poll(loaded).toBeGreaterThan(pauseAt - 10 * MIB)
      await page.clock.fastForward(20_000)
      pauseAt += 40 * MIB
    }
    json(response, size)
    await poll(state).toMatchObject({ data: 96 * MIB })
  })

  test('that an outbox keeps leaves it when it is cancelled', async () => {
    const { page, state, next } = await setUp()
    await page.evaluate(() => start({ baseUrl }, typed))
    await page.evaluate(() => (window.box = outbox(client, { mutations: { typed } })).ready)
    await page.evaluate(() => void transfer.mutate(fileOf(32)))
    const { request } = await next()
    await hasBegun(state)
    await page.evaluate(() => transfer.cancel())

    await poll(state).toEqual({ status: 'idle' })
    await expect(sizeOf(request)).rejects.toThrow('aborted')
    await poll(() => page.evaluate(() => box.unsent().length)).toBe(0)
  })
})

describe('a download', () => {
  test.each([
    ['its Content-Length', { 'content-length': 3 * MIB }, 3 * MIB],
    ['no total when it is chunked', {}, undefined],
  ])('is a GET, and shows its progress with %s', async (_, headers, total) => {
    const { page, state, next } = await setUp()
    await start(page)
    await download(page)
    const { request, response } = await next()
    expect(request.method).toBe('GET')
    await write(response.writeHead(200, { 'content-type': 'image/png', ...headers }), 1)
    await poll(state).toEqual({ status: 'pending', download: { loaded: MIB, total } })

    await write(response, 2)
    response.end()
    await poll(state).toEqual({
      status: 'success',
      data: 3 * MIB,
      download: { loaded: 3 * MIB, total },
    })
    expect(await page.evaluate(() => transfer.data.type)).toBe('image/png')
  })

  test('that is compressed never passes its total', async () => {
    const { page, state, next } = await setUp()
    await start(page)
    await download(page)
    const body = gzipSync(Buffer.alloc(MIB))
    const { response } = await next()
    response.writeHead(200, { 'content-encoding': 'gzip', 'content-length': body.length }).end(body)
    await poll(state).toEqual({ status: 'success', data: MIB, download: { loaded: MIB } })
  })

  test('in reply to an upload shows its progress too', async () => {
    const { page, state, next } = await setUp()
    await start(page)
    await page.evaluate(() => void transfer.mutate({ url: '/zip', body: fileOf(1), as: 'blob' }))
    const { request, response } = await next()
    await sizeOf(request)
    await write(response.writeHead(200, { 'content-length': 2 * MIB }), 1)
    await poll(async () => (await state()).download?.loaded).toBeGreaterThan(0)
    await write(response, 1)
    const whole = { loaded: 2 * MIB, total: 2 * MIB }
    await poll(state).toMatchObject({ status: 'success', data: 2 * MIB, download: whole })
  })

  test('can be cancelled, and one that is cut off fails', async () => {
    const { page, state, next } = await setUp()
    await start(page)
    const begin = async () => {
      await download(page)
      const { response } = await next()
      await write(response.writeHead(200, { 'content-length': 2 * MIB }), 1)
      await poll(state).toMatchObject({ download: { loaded: MIB } })
      return response
    }
    const closed = once(await begin(), 'close')
    await page.evaluate(() => transfer.cancel())
    await closed
    await poll(state).toEqual({ status: 'idle' })
    ;(await begin()).destroy()
    await poll(state).toMatchObject({ status: 'error', error: 'NetworkError' })
  })

  test('renders at most once a frame', async () => {
    const { page, state, next } = await setUp()
    await start(page)
    await download(page)
    const { response } = await next()
    for (let count = 0; count < 400; count++) {
      response.write('x'.repeat(1024))
      await sleep(1)
    }
    await poll(state).toMatchObject({ download: { loaded: 400 * 1024 } })
    const frames = await page.evaluate(() =>
      renders.filter(({ download }) => download).map(({ frame }) => frame),
    )
    expect(frames.length).toBeGreaterThan(1)
    expect(frames).toEqual([...new Set(frames)])
  })
})

test('a 200 MiB file goes up and comes down with no copy in the JS heap', async () => {
  const { page, context, state, next } = await setUp()
  const devtools = await context.newCDPSession(page)
  const heldBytes = async () => {
    await devtools.send('HeapProfiler.collectGarbage')
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage')
    return usedSize + backingStorageSize
  }
  // `auth` keeps a clone of the request, in case it must send it again.
  await page.evaluate(() =>
    start({ baseUrl, middleware: [auth({ token: () => 'a', refresh() {} }), limit(2)] }),
  )

  await upload(page, 200)
  const up = await next()
  await hasBegun(state)
  expect(await heldBytes()).toBeLessThan(30 * MIB)
  json(up.response, await sizeOf(up.request))
  await poll(state).toMatchObject({ data: 200 * MIB })

  await download(page)
  const { response } = await next()
  await write(response, 199)
  await poll(state).toMatchObject({ download: { loaded: 199 * MIB } })
  expect(await heldBytes()).toBeLessThan(30 * MIB)
  await write(response, 1)
  response.end()
  await poll(state).toMatchObject({ status: 'success', data: 200 * MIB })

  // The measure does see a copy, when there is one.
  await page.evaluate(async () => void (window.copy = await fileOf(40).arrayBuffer()))
  expect(await heldBytes()).toBeGreaterThan(40 * MIB)
}, 120_000)
