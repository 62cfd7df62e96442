// An admin app as a user would write it: typed from its OpenAPI document, against json-server.
import { randomBytes } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { buildSync } from 'esbuild'
import ts from 'typescript'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { setUpApp } from './installed-app'

const app = setUpApp('admin', {
  async build(node, folder) {
    await node('node_modules/.bin/openapi-typescript', 'openapi.yaml', '-o', 'src/schema.d.ts')
    await node('node_modules/.bin/tsc')
    // For development, so that any warning of the library's or of React's shows.
    buildSync({
      absWorkingDir: folder,
      entryPoints: ['src/main.tsx'],
      outdir: 'public',
      bundle: true,
      format: 'esm',
    })
  },
  start: ['server.js'],
})

const poll = (read) => expect.poll(read, { timeout: 20_000 })
const FIRST_PAGE = [
  'Rivet M24 41',
  'Spring M23 4',
  'Bracket M22 57',
  'Washer M21 20',
  'Hinge M20 73',
]

beforeEach(() => fetch(`${app.url}/reset`, { method: 'POST' }))

/** Opens the app. Its console may tell of nothing but the replies with these statuses. */
async function open(path, ...failures) {
  const requests = []
  const { page, problems } = await app.visit(path, (page) =>
    page.on('request', (request) => {
      const [, path] = request.url().split('/api')
      if (path) requests.push(`${request.method()} ${path.replace(/&_limit.*/, '')}`)
    }),
  )
  onTestFinished(() =>
    expect(problems).toEqual(failures.map((status) => expect.stringContaining(`${status}`))),
  )
  await page.getByText(/^(24 products|Load orders)$/).waitFor()

  const button = (name, within = page) => within.getByRole('button', { name, exact: true })
  return {
    page,
    requests,
    button,
    row: (name) => page.getByRole('row', { name }),
    rows: () =>
      page
        .locator('tbody tr')
        .evaluateAll((rows) =>
          rows.map(({ cells }) => `${cells[0].innerText} ${cells[1].innerText}`),
        ),
    /** Keeps the API's requests from the server until the function that it returns is called. */
    async hold() {
      let release
      const released = new Promise((resolve) => (release = resolve))
      await page.route('**/api/**', (route) => released.then(() => route.continue()))
      return release
    },
  }
}

/** With `SCREENSHOTS=folder`, saves what the page shows. */
async function screenshot(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/admin-${name}.png` })
}

test('its source has no cast and no HTTP client but the library', () => {
  const folder = new URL('./admin/src/', import.meta.url)
  const found = []
  const imports = new Set()
  for (const name of readdirSync(folder)) {
    const text = readFileSync(new URL(name, folder), 'utf8')
    found.push(...(text.match(/@ts-\w+|\b(any|fetch|XMLHttpRequest|useEffect)\b/g) ?? []))
    const visit = (node) => {
      if (ts.isAssertionExpression(node) || ts.isNonNullExpression(node)) found.push(node.getText())
      if (ts.isImportDeclaration(node)) imports.add(node.moduleSpecifier.text.split('/')[0])
      ts.forEachChild(node, visit)
    }
    visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true))
  }
  expect(found).toEqual([])
  expect([...imports].sort()).toEqual(['.', 'react', 'react-dom', 'react-freshet', 'react-router'])
})

test('the table has its total from a header, pages, and searches once typing stops', async () => {
  const { page, rows, button, requests } = await open('/')
  expect(await rows()).toEqual(FIRST_PAGE)
  await button('Next').click()
  await page.getByText('Bolt M19').waitFor()

  // The page's clock stands still while it types, however slow this machine is.
  await page.clock.install()
  await page.clock.pauseAt(Date.now() + 60_000)
  await page.getByLabel('Search').pressSequentially('bolt')
  await page.clock.resume()
  await page.getByText('4 products', { exact: true }).waitFor()
  expect(await rows()).toEqual(['Bolt M19 36', 'Bolt M13 84', 'Bolt M7 42', 'Bolt M1 0'])
  expect(requests).toEqual(
    ['=&_page=1', '=&_page=2', '=bolt&_page=1'].map((end) => `GET /products?q${end}`),
  )
})

test('a create, an edit and a delete show before the server hears of them', async () => {
  const { page, rows, row, button, hold, requests } = await open('/')
  const release = await hold()
  await page.getByLabel('Name').fill('Cleat')
  await button('Add').click()
  await page.getByText('25 products').waitFor()
  await button('Take one', row('Rivet M24')).click()
  await button('Delete', row('Spring M23')).click()
  const expected = ['Cleat 0', 'Rivet M24 40', ...FIRST_PAGE.slice(2)]
  await poll(rows).toEqual(expected)
  await page.getByText('24 products').waitFor()

  release()
  await page.getByRole('link', { name: 'Cleat' }).waitFor()
  expect(await rows()).toEqual(expected)
  expect(await page.getByLabel('Name').inputValue()).toBe('')
  expect(requests.slice(1)).toEqual([
    'POST /products',
    'PATCH /products/24',
    'DELETE /products/23',
    'GET /products?q=&_page=1',
  ])
})

test("a 422 shows under the form's fields, and the optimistic row goes", async () => {
  const { page, rows, button } = await open('/', 422)
  await page.getByLabel('Stock').fill('-1')
  await button('Add').click()
  const problemOf = (label) =>
    page
      .getByLabel(label)
      .evaluate(
        (input) => document.getElementById(input.getAttribute('aria-describedby'))?.innerText,
      )
  await poll(() => problemOf('Name')).toBe('Give it a name')
  expect(await problemOf('Stock')).toBe('Stock cannot be negative')
  expect(await rows()).toEqual(FIRST_PAGE)
  await screenshot(page, 'table')
})

test('a detail page shows at once from the list, and loads its orders on demand', async () => {
  const { page, button, hold, requests } = await open('/')
  const release = await hold()
  await page.getByRole('link', { name: 'Rivet M24' }).click()
  await page.getByRole('heading', { name: 'Rivet M24' }).waitFor()
  expect(await page.getByLabel('Stock').inputValue()).toBe('41')
  await Promise.all([page.waitForResponse('**/api/products/24'), release()])
  expect(requests.slice(1)).toEqual(['GET /products/24'])

  await button('Load orders').click()
  await page.getByText('Order 2: 30 pieces').waitFor()
  expect(requests.slice(2)).toEqual(['GET /products/24/orders'])
})

test('a save stays on a 422, and goes back to the table on a success', async () => {
  const { page, rows, button } = await open('/products/24', 422)
  await page.getByLabel('Name').fill('')
  await button('Save').click()
  await page.getByText('Give it a name').waitFor()
  await page.getByLabel('Name').fill('Pop rivet')
  await button('Save').click()
  await poll(rows).toEqual(['Pop rivet 41', ...FIRST_PAGE.slice(1)])
})

test('a save does not navigate a user who has left its page', async () => {
  const { page, button, hold } = await open('/')
  await page.getByRole('link', { name: 'Rivet M24' }).click()
  await button('Save').waitFor()
  const release = await hold()
  await button('Save').click()
  await button('Saving…').waitFor()
  await page.getByRole('link', { name: 'All products' }).click()
  await page.getByRole('link', { name: 'Spring M23' }).click()
  await Promise.all([
    page.waitForResponse((reply) => reply.request().method() === 'PATCH'),
    release(),
  ])

  await button('Load orders').click()
  await page.getByRole('list').waitFor({ state: 'attached' })
  expect(page.url()).toBe(`${app.url}/products/23`)
})

test('a delete from the detail page leaves it, and never asks for the deleted product', async () => {
  const { page, button, requests } = await open('/products/24')
  await button('Delete').click()
  await page.getByText('23 products').waitFor()
  expect(requests).toEqual(['GET /products/24', 'DELETE /products/24', 'GET /products?q=&_page=1'])
})

test('a file goes up and comes down, with progress bars and cancel', async () => {
  const { page, button, requests } = await open('/products/24')
  const network = await page.context().newCDPSession(page)
  await network.send('Network.enable')
  const limitTo = (speed) =>
    network.send('Network.emulateNetworkConditions', {
      offline: false,
      latency: 0,
      uploadThroughput: speed,
      downloadThroughput: speed,
    })
  const file = { name: 'rivet.pdf', mimeType: 'application/pdf', buffer: randomBytes(2 ** 22) }

  for (const [name, begin, end] of [
    ['Upload', () => page.getByLabel('New manual').setInputFiles(file), 'Uploaded rivet.pdf'],
    ['Download', () => button('Download').click(), 'Save manual.pdf'],
  ]) {
    const bar = page.getByRole('progressbar', { name })
    await limitTo(2 ** 17)
    await begin()
    await poll(() => bar.evaluate(({ position }) => position > 0.02 && position < 1)).toBe(true)
    await screenshot(page, name.toLowerCase())
    await Promise.all([page.waitForEvent('requestfailed'), button('Cancel').click()])
    await bar.waitFor({ state: 'detached' })
    expect(await page.getByRole('alert').count()).toBe(0)

    await limitTo(-1)
    await begin()
    await page.getByText(end).waitFor()
  }

  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Save manual.pdf').click(),
  ])
  expect(readFileSync(await saved.path()).equals(file.buffer)).toBe(true)
  // A download makes nothing stale, whether it ends or is cancelled.
  const firstDownload = requests.indexOf('GET /products/24/manual')
  expect(requests.slice(firstDownload)).toEqual(Array(2).fill('GET /products/24/manual'))
})

test('a banner shows while the device is offline, over the data that it had', async () => {
  const { page, rows } = await open('/')
  const banner = page.getByText('You are offline')
  expect(await banner.count()).toBe(0)
  await page.context().setOffline(true)
  await banner.waitFor()
  expect(await rows()).toEqual(FIRST_PAGE)
  await screenshot(page, 'offline')
  await page.context().setOffline(false)
  await banner.waitFor({ state: 'detached' })
})
