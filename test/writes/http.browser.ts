import { describe, expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json } from '../support/server'
import { testWritesOverHttp } from './over-http'

const visit = setUpBrowser(new URL('../http/page.tsx', import.meta.url))

testWritesOverHttp(async (handler) => {
  const { url, requests, open } = await visit(handler)
  const page = await open()
  const run = (task, argument) => page.evaluate(`(${task})(window, ${JSON.stringify(argument)})`)
  return { url, requests, run }
})

describe.each([false, true])('as the page is left (middleware: %s)', (hasMiddleware) => {
  /** The server never answers. `window.save(text, options)` writes. */
  async function setUp() {
    const { open, requests } = await visit(() => {})
    const page = await open()
    await page.evaluate((hasMiddleware) => {
      const middleware = hasMiddleware ? [window.limit(6)] : []
      const client = window.createClient({ middleware })
      const request = (text) => ({ url: '/note', method: 'PATCH', body: { text } })
      window.save = (text, options) => void window.mutate(client, { request, ...options }, text)
    }, hasMiddleware)
    const texts = () => requests.map(({ body }) => JSON.parse(body).text)
    return { page, requests, texts }
  }

  test.each([
    ['a navigation', (page) => page.goto('/elsewhere')],
    ['closing', (page) => page.close({ runBeforeUnload: true })],
  ])('by %s, a debounced write goes, though an earlier one hangs', async (_, leave) => {
    const { page, requests, texts } = await setUp()
    await page.evaluate(() => window.save('hangs'))
    await expect.poll(texts).toEqual(['hangs'])
    await page.evaluate(() => ['a', 'ab'].forEach((text) => window.save(text, { debounce: 1e6 })))
    await leave(page)
    await expect.poll(texts).toEqual(['hangs', 'ab'])
    await page.close()
    await expect.poll(() => requests[0].aborted).toBe(true)
    expect(requests[1].aborted).toBeUndefined()
  })

  test("a write from the app's own pagehide listener goes", async () => {
    const { page, texts } = await setUp()
    await page.evaluate(() => {
      addEventListener('pagehide', () => window.save('last'))
      window.save('hangs')
    })
    await expect.poll(texts).toEqual(['hangs'])
    await page.goto('/elsewhere')
    await expect.poll(texts).toEqual(['hangs', 'last'])
  })
})

test('writes that start as the page is hidden succeed, though keepalive has no room for all', async () => {
  const { open } = await visit((_, response) => setTimeout(() => json(response, 'ok'), 50))
  const results = await (
    await open()
  ).evaluate(() => {
    const client = window.createClient()
    const request = (id) => ({ url: `/notes/${id}`, method: 'PUT', body: 'x'.repeat(40_000) })
    const writes = [1, 2, 3].map((id) => window.mutate(client, { request, debounce: 1e6 }, id))
    Object.defineProperty(document, 'visibilityState', { value: 'hidden' })
    document.dispatchEvent(new Event('visibilitychange'))
    return Promise.all(writes)
  })
  expect(results).toEqual(['ok', 'ok', 'ok'])
})
