import { beforeEach, expect, test } from 'vitest'
import { heldRoute, hydrated, setUpApp } from './installed-app'

const NEXT = 'node_modules/next/dist/bin/next'
const app = setUpApp('next', {
  build: (node) => node(NEXT, 'build'),
  start: [NEXT, 'start', '--hostname', '127.0.0.1', '--port', '0'],
  env: { NEXT_TELEMETRY_DISABLED: '1' },
})

const person = (name) => () => ({ body: { name, joined: '2019-05-01' } })
const failsOnServer = ({ headers }) =>
  headers.origin ? { body: 'Second try' } : { status: 500, body: { message: 'secret trace' } }

beforeEach(() => {
  app.api.routes = { '/me': person('First'), '/news': heldRoute() }
})

test('awaited data is in the HTML, and hydrates with its Dates and no second request', async () => {
  const { page, response, problems } = await app.visit('/')
  expect(await response.text()).toContain('>First since 2019</p>')
  await hydrated(page, 'me', 'First since 2019')

  // The one request from the browser is this one, which also shows that it can make them.
  app.api.routes['/me'] = () => ({ body: { name: 'Second', joined: '2020-05-01' } })
  await page.getByRole('button', { name: 'Reload' }).click()
  await hydrated(page, 'me', 'Second since 2020')
  expect(app.api.log()).toEqual(['server GET /me', 'browser GET /me'])
  expect(problems).toEqual([])
})

test('a load that is passed on still pending streams in after the page has hydrated', async () => {
  const { page, response, problems } = await app.visit('/news')
  await hydrated(page, 'ticker', 'No news yet')
  await page.getByText('Waiting').waitFor()

  app.api.routes['/news'].answer({ body: 'High water' })
  await hydrated(page, 'news', 'High water')
  await hydrated(page, 'ticker', 'High water')
  expect(await response.text()).toContain('>High water</p>')
  expect(app.api.log()).toEqual(['server GET /news'])
  expect(problems).toEqual([])
})

test('a load that is passed on and ends at once causes no mismatch', async () => {
  app.api.routes['/news'].answer({ body: 'High water' })
  const { page, problems } = await app.visit('/news')
  await hydrated(page, 'news', 'High water')
  await hydrated(page, 'ticker', 'High water')
  expect(app.api.log()).toEqual(['server GET /news'])
  expect(problems).toEqual([])
})

test('a navigation in the browser takes a pending load too', async () => {
  const { page, problems } = await app.visit('/')
  await hydrated(page, 'me', 'First since 2019')
  await page.getByRole('link', { name: 'News' }).click()
  await page.getByText('Waiting').waitFor()
  app.api.routes['/news'].answer({ body: 'High water' })
  await hydrated(page, 'news', 'High water')
  expect(app.api.log()).toEqual(['server GET /me', 'server GET /news'])
  expect(problems).toEqual([])
})

test('a section that fails on the server is loaded by the browser, with a clean console', async () => {
  app.api.routes['/news'] = failsOnServer
  const { page, response, problems } = await app.visit('/board')
  await hydrated(page, 'board', 'First: Second try')
  expect(await response.text()).toContain('>First: no news</p>')
  expect(await response.text()).not.toContain('secret')
  expect(app.api.log().sort()).toEqual(['browser GET /news', 'server GET /me', 'server GET /news'])
  expect(problems).toEqual([])
})

test('a query that fails on the server leaves its boundary to the browser', async () => {
  app.api.routes['/news'] = failsOnServer
  const { page, response, problems } = await app.visit('/news')
  await hydrated(page, 'news', 'Second try')
  expect(await response.text()).not.toContain('secret')
  expect(app.api.log()).toEqual(['server GET /news', 'browser GET /news'])
  // React's own notice that the server could not finish a boundary.
  expect(problems).toEqual([expect.stringContaining('#419')])
})
