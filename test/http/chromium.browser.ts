import { describe, expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json, serve } from '../support/server'

const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))

const shows = (page, text) =>
  expect.poll(() => page.textContent('button'), { timeout: 15_000 }).toBe(text)

describe.each([
  ['without middleware', false],
  ['with middleware', true],
])('the HTTP cache, %s', (_, hasMiddleware) => {
  /** A page that shows `/title`, which the browser may keep for a minute. */
  async function start(query = {}) {
    const state = { title: 'first', statuses: [] }
    const { open, requests } = await visit(({ method, body, headers }, response) => {
      if (method !== 'GET') return json(response, (state.title = body))
      const etag = state.etag ?? `"${state.title}"`
      const status = headers['if-none-match'] === etag ? 304 : 200
      state.statuses.push(status)
      json(response, state.title, status, { 'cache-control': 'private, max-age=60', etag })
    })
    const page = await open()
    await page.evaluate(
      ([query, hasMiddleware]) =>
        show({ url: '/title', ...query }, { middleware: hasMiddleware ? [limit(2)] : [] }),
      [query, hasMiddleware],
    )
    await shows(page, 'first')
    return { page, state, requests }
  }

  test('does not undo a saved edit', async () => {
    const { page, state } = await start()
    // To another URL, since a browser forgets the one that it writes to.
    await page.evaluate(() =>
      mutate(client, {
        request: () => ({ url: '/title/1', method: 'PUT', body: 'edited' }),
        optimistic: (_, update) => update('/title', () => 'edited'),
      }),
    )
    await expect.poll(() => state.statuses).toEqual([200, 200])
    await shows(page, 'edited')
  })

  test('is revalidated by refetch and by an invalidation, which may cost only a 304', async () => {
    const { page, state } = await start()
    state.title = 'second'
    await page.click('button')
    await shows(page, 'second')
    await page.evaluate(() => client.invalidate())
    expect(state.statuses).toEqual([200, 200, 304])
    await shows(page, 'second')
  })

  test('is revalidated by a poll', async () => {
    const { page, state } = await start({ refetchInterval: 300 })
    state.title = 'second'
    await shows(page, 'second')
  })

  test("never gives one user another's reply, even if a validator would confirm it", async () => {
    const { page, state } = await start()
    await page.evaluate(() => client.request('/direct'))
    Object.assign(state, { title: 'other user', etag: '"first"' })
    await page.evaluate(() => client.clear())
    await shows(page, 'other user')
    expect(await page.evaluate(() => client.request('/direct'))).toBe('other user')
  })

  test('does not undo a set when the data goes stale', async () => {
    const { page, state } = await start()
    state.title = 'pushed'
    const title = await page.evaluate(() => {
      client.set('/title', 'pushed')
      return client.fetch('/title', { staleTime: 0 })
    })
    expect(title).toBe('pushed')
  })

  test("serves a first load, and is revalidated for an fn's request", async () => {
    const { page, state } = await start()
    state.title = 'second'
    const titles = await page.evaluate(async () => {
      const own = createClient()
      const title = { key: ['title'], fn: ({ request }) => request('/title') }
      const first = await own.fetch(title)
      await own.invalidate()
      return [first, await own.fetch(title)]
    })
    expect(titles).toEqual(['first', 'second'])
  })

  test('obeys a cache option over all that', async () => {
    const { page, requests } = await start({ cache: 'force-cache' })
    await page.evaluate(() => client.invalidate())
    expect(requests).toHaveLength(1)
  })
})

describe('across origins', () => {
  async function start(headers = {}) {
    const { open, url, context } = await visit()
    const api = await serve((_, response) =>
      json(response, 1, 200, {
        'access-control-allow-origin': url,
        'access-control-allow-credentials': 'true',
        'x-total-count': '9',
        ...headers,
      }),
    )
    const warnings = []
    context.on('console', (line) => line.type() === 'warning' && warnings.push(line.text()))
    return { page: await open(), api, warnings }
  }

  test('credentials and referrerPolicy take effect, behind auth too', async () => {
    const { page, api } = await start()
    await page.evaluate(async (baseUrl) => {
      document.cookie = 'id=1'
      await createClient({ baseUrl }).fetch('/plain')
      const options = { baseUrl, credentials: 'include', referrerPolicy: 'no-referrer' }
      for (const middleware of [[], [auth({ token() {}, refresh() {} })]]) {
        await createClient({ ...options, middleware }).fetch('/a')
      }
    }, api.url)
    expect(api.requests.map(({ headers }) => [headers.cookie, !!headers.referer])).toEqual([
      [undefined, true],
      ['id=1', false],
      ['id=1', false],
    ])
  })

  test('neither Accept nor revalidation causes a preflight', async () => {
    const { page, api } = await start()
    await page.evaluate((baseUrl) => show('/a', { baseUrl }), api.url)
    await shows(page, '1')
    await page.evaluate(() => client.invalidate())
    expect(api.requests.map(({ method }) => method)).toEqual(['GET', 'GET'])
  })

  test("a write with mode 'no-cors' succeeds with no result", async () => {
    const { page, api } = await start()
    const send = (url) =>
      createClient().request({ url, body: 'seen', mode: 'no-cors', keepalive: true })
    expect(await page.evaluate(send, api.url)).toBeNull()
    expect(api.requests).toMatchObject([{ body: 'seen' }])
  })

  test.each([
    ['hides', {}, null, [expect.stringMatching(/"x-total-count".*Access-Control-Expose-Headers/)]],
    ['shows', { 'access-control-expose-headers': 'x-total-count' }, '9', []],
  ])('a header that CORS %s warns only if it is hidden', async (_, headers, count, expected) => {
    const { page, api, warnings } = await start(headers)
    const reply = await page.evaluate(
      (url) => createClient().fetch({ url, withHeaders: ['x-total-count', 'expires'] }),
      api.url,
    )
    expect(reply.headers['x-total-count']).toBe(count)
    await expect.poll(() => warnings).toEqual(expected)
  })
})

test('a body that the browser would send as "[object …]" is refused by name', async () => {
  const { open, requests } = await visit()
  const messages = await (
    await open()
  ).evaluate(() =>
    Promise.all(
      [(async function* () {})(), new DataTransfer().files, document.createElement('form')].map(
        (body) =>
          createClient()
            .request({ url: '/a', body })
            .catch(({ message }) => message),
      ),
    ),
  )
  expect(messages).toEqual(
    ['AsyncGenerator', 'FileList', 'HTMLFormElement'].map((name) =>
      expect.stringContaining(`cannot send ${name}`),
    ),
  )
  expect(requests).toEqual([])
})

test('a download keeps its bytes and its type', async () => {
  const { open } = await visit((_, response) =>
    response.writeHead(200, { 'content-type': 'image/png' }).end(Buffer.alloc(3e6, 7)),
  )
  const seen = await (
    await open()
  ).evaluate(async () => {
    const blob = await createClient().fetch({ url: '/a', as: 'blob' })
    return [
      blob.type,
      blob.size,
      new Uint8Array(await blob.arrayBuffer()).every((byte) => byte === 7),
    ]
  })
  expect(seen).toEqual(['image/png', 3e6, true])
})
