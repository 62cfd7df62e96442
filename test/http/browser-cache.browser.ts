import { describe, expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json, serve } from '../support/server'

const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))

describe('a reply that the browser may keep for a minute', () => {
  /** A server whose replies name `state.user`, under one ETag, in a page with a client of Ada's. */
  async function start() {
    const state = { user: 'ada' }
    const { open, requests } = await visit(({ method, headers }, response) => {
      if (method === 'POST') return response.writeHead(303, { location: '/me' }).end()
      const status = headers['if-none-match'] ? 304 : 200
      json(response, state.user, status, { 'cache-control': 'private, max-age=60', etag: '"1"' })
    })
    const page = await open()
    await page.evaluate(() => void (window.client = createClient({ user: 'ada' })))
    return { page, state, requests }
  }

  const WAYS = [
    ['a query', () => client.fetch('/me')],
    ["an fn's request", () => client.fetch({ key: ['me'], fn: ({ request }) => request('/me') })],
    ['client.request', () => client.request('/me')],
    ['a redirected write', () => mutate(client, { request: () => '/session' })],
    ['a transfer', () => transfer({ url: '/me' })],
    [
      "a list's second page",
      async () => {
        const page = (at) => ['/first', '/me'][at]
        const list = { key: ['list'], initial: 0, page, next: (_, at) => (at ? undefined : 1) }
        return (await client.fetch(list, { pages: 2 })).pages[1]
      },
    ],
  ]

  test.each(WAYS)('does not reach the next user through %s', async (_, ask) => {
    const { page, state } = await start()
    expect(await page.evaluate(ask)).toBe('ada')
    state.user = 'bob'
    await page.evaluate(() => client.setUser('bob'))
    expect(await page.evaluate(ask)).toBe('bob')

    for (const user of [null, 'eve']) {
      state.user = user ?? 'guest'
      await page.reload()
      await page.evaluate((user) => void (window.client = createClient({ user })), user)
      expect(await page.evaluate(ask)).toBe(state.user)
    }
  })

  test('serves the session that it was made for', async () => {
    const { page, requests } = await start()
    await page.evaluate(async () => [await client.request('/me'), await client.request('/me')])
    expect(requests).toHaveLength(1)
  })
})

describe('five refetches from another origin, with a token,', () => {
  async function refetch(headers, user?) {
    const log = []
    const api = await serve((request, response) => {
      const isSame = headers.etag && request.headers['if-none-match'] === headers.etag
      const status = request.method === 'OPTIONS' ? 204 : isSame ? 304 : 200
      log.push(status)
      json(response, 1, status, {
        'access-control-allow-origin': '*',
        'access-control-allow-headers': 'authorization',
        'access-control-max-age': '600',
        ...headers,
      })
    })
    const page = await (await visit()).open()
    await page.evaluate(
      async ([baseUrl, user]) => {
        const client = createClient({ baseUrl, user, headers: { authorization: 'Bearer a' } })
        for (let count = 0; count < 6; count++) {
          await client.fetch('/a')
          await client.invalidate()
        }
      },
      [api.url, user],
    )
    return log
  }

  test.each([
    [{ 'cache-control': 'no-store' }, undefined],
    [{ 'cache-control': 'no-store' }, 'ada'],
    [{ 'cache-control': 'no-cache, no-store, max-age=0', expires: '0' }, 'ada'],
  ])('need no second preflight after %j, for the user %s', async (headers, user) => {
    expect(await refetch(headers, user)).toEqual([204, 200, 200, 200, 200, 200, 200])
  })

  test.each([{}, { 'cache-control': 'max-age=0, private, must-revalidate' }])(
    'are five 304s for a guest, with an ETag and %j',
    async (headers) => {
      expect(await refetch({ etag: '"1"', ...headers }, null)).toEqual([
        204, 200, 304, 304, 304, 304, 304,
      ])
    },
  )

  test.each([
    { 'cache-control': 'max-age=60' },
    { 'cache-control': 'max-age=0, stale-while-revalidate=60' },
    { expires: 'Fri, 01 Jan 2100 00:00:00 GMT' },
    { 'last-modified': 'Sat, 01 Jan 2000 00:00:00 GMT' },
  ])('all reach the server after %j', async (headers) => {
    expect((await refetch(headers)).filter((status) => status === 200)).toHaveLength(6)
  })
})

describe('an upload to another origin', () => {
  test.each([
    ['nobody reads', 'never', ['POST']],
    ['is read', 'always', ['OPTIONS', 'POST']],
    ['is read only while it is pending', 'pending', ['OPTIONS', 'POST']],
  ])('whose progress %s', async (_, reads, methods) => {
    const api = await serve((_, out) =>
      json(out, 'ok', 200, { 'access-control-allow-origin': '*' }),
    )
    const page = await (await visit()).open()
    const result = await page.evaluate(
      ([url, reads]) => {
        window.client = createClient()
        return transfer({ url, body: 'text' }, reads)
      },
      [api.url, reads],
    )
    expect([result, api.requests.map(({ method }) => method)]).toEqual(['ok', methods])
  })
})
