// Next.js with `cacheComponents`, whose build fails if a prerender reads the clock.
import { beforeEach, expect, test } from 'vitest'
import { heldRoute, hydrated } from './installed-app'
import { person, setUpNextApp } from './next-app'

const app = setUpNextApp('next-cached', 'cached')

beforeEach(() => {
  app.api.routes = { '/me': person('First'), '/news': heldRoute() }
})

test("the guide's example loads for each visit, and streams", async () => {
  const { page, response, problems } = await app.visit('/streamed')
  await hydrated(page, 'me', 'First since 2019')
  app.api.routes['/news'].answer({ body: 'High water' })
  await hydrated(page, 'news', 'High water')
  expect(await response.text()).toContain('>High water</p>')
  expect(app.api.log().sort()).toEqual(['server GET /me', 'server GET /news'])
  expect(problems).toEqual([])
})

test('a pending load is a hole in the static shell', async () => {
  const { page, response, problems } = await app.visit('/pending')
  expect(response.headers()['x-nextjs-postponed']).toBe('1')
  await page.getByText('Waiting').waitFor()
  app.api.routes['/news'].answer({ body: 'High water' })
  await hydrated(page, 'news', 'High water')
  expect([app.api.log(), problems]).toEqual([['server GET /news'], []])
})

test("a 'use cache' state is prerendered, and hydrates without a request", async () => {
  const { page, response, problems } = await app.visit('/state')
  expect(await response.text()).toContain('>Built since 2019</p>')
  expect(await response.text()).toContain('>Built news</p>')
  await hydrated(page, 'me', 'Built since 2019')
  await hydrated(page, 'news', 'Built news')
  expect([app.api.log(), problems]).toEqual([[], []])
})

test("a load that failed under 'use cache' is left to the browser", async () => {
  app.api.routes['/news'].answer({ body: 'High water' })
  const { page, problems } = await app.visit('/failed')
  await hydrated(page, 'news', 'High water')
  expect([app.api.requests.length, problems]).toEqual([1, []])
})

test('a client that makes no request leaves its page static', async () => {
  const { page, response, problems } = await app.visit('/computed')
  expect(response.headers()['x-nextjs-cache']).toBe('HIT')
  expect(await response.text()).toContain('>Given since 2018</p>')
  await hydrated(page, 'news', 'Calm')
  expect([app.api.log(), problems]).toEqual([[], []])
})

test('a retry may begin in a prerender', async () => {
  expect(await (await fetch(`${app.url}/retried`)).text()).toContain('<p>Second try</p>')
})

test('hooks with nothing prefetched are prerendered, and load in the browser', async () => {
  app.api.routes['/news'].answer({ body: 'High water' })
  const { page, response, problems } = await app.visit('/hooks')
  expect(await response.text()).toContain('>Hello undefined 0</p>')
  await hydrated(page, 'me', 'Hello First 1')
  await hydrated(page, 'news', 'High water')
  expect(problems).toEqual([])
})
