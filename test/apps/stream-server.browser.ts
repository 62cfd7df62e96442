import { build } from 'esbuild'
import { beforeEach, expect, test } from 'vitest'
import { heldRoute, hydrated, setUpApp } from './installed-app'

// React's development build, which warns of more.
const app = setUpApp('stream-server', {
  async build(_, folder) {
    const shared = { absWorkingDir: folder, bundle: true, jsx: 'automatic', outdir: 'dist' }
    const forNode = { platform: 'node', format: 'esm', packages: 'external' }
    await build({ ...shared, entryPoints: ['browser.jsx'] })
    await build({ ...shared, ...forNode, entryPoints: ['server.jsx'] })
  },
  start: ['dist/server.js'],
})

const FROM_SERVER = ['server GET /me', 'server GET /news', 'server GET /weather']
const answer = (path, body) => app.api.routes[path].answer({ body })

beforeEach(() => {
  const me = () => ({ body: { name: 'First' } })
  app.api.routes = { '/me': me, '/news': heldRoute(), '/weather': heldRoute() }
})

test('each section streams in with its data, and the browser asks for none of it', async () => {
  const { page, response, problems } = await app.visit('/')
  await hydrated(page, 'me', 'First')
  answer('/weather', 'Rain')
  await hydrated(page, 'weather', 'Rain')
  await page.getByText('Waiting for news').waitFor()
  answer('/news', 'High water')
  await hydrated(page, 'news', 'High water')
  // Once in the HTML, and in one state.
  expect((await response.text()).match(/Rain/g)).toHaveLength(2)

  app.api.routes['/me'] = () => ({ body: { name: 'Second' } })
  await page.getByRole('button', { name: 'Reload' }).click()
  await hydrated(page, 'me', 'Second')
  expect(app.api.log().sort()).toEqual(['browser GET /me', ...FROM_SERVER])
  expect(problems).toEqual([])
})

test('a shell that rendered without some data hydrates after that data has come', async () => {
  let holdScript
  const script = new Promise((resolve) => (holdScript = resolve))
  const { page, problems } = await app.visit('/ticker', (page) =>
    page.route('/browser.js', holdScript),
  )
  answer('/weather', 'Rain')
  answer('/news', 'High water')
  await page.waitForLoadState('domcontentloaded')
  expect(await page.locator('#ticker').textContent()).toBe('No news yet')
  await (await script).continue()
  await hydrated(page, 'ticker', 'High water')
  await hydrated(page, 'weather', 'Rain')
  await hydrated(page, 'news', 'High water')
  expect(app.api.log().sort()).toEqual(FROM_SERVER)
  expect(problems).toEqual([])
})

test("markup in users' data stays text", async () => {
  const name = '</script><script>window.ran = true</script>'
  const news = '<!--<script> \u2028 \u2029 ]]> &lt; \\u003c "'
  app.api.routes['/me'] = () => ({ body: { name } })
  const { page, problems } = await app.visit('/')
  await hydrated(page, 'me', name)
  answer('/news', news)
  answer('/weather', '</ScRiPt >')
  await hydrated(page, 'weather', '</ScRiPt >')
  expect(await page.locator('#news[data-hydrated=true]').textContent()).toBe(news)
  expect(await page.evaluate(() => window.ran)).toBeUndefined()
  expect(app.api.log().sort()).toEqual(FROM_SERVER)
  expect(problems).toEqual([])
})

test("a visitor who leaves ends the server's requests", async () => {
  const { page } = await app.visit('/')
  await hydrated(page, 'me', 'First')
  await page.close()
  const aborted = () => app.api.requests.filter(({ aborted }) => aborted).map(({ url }) => url)
  await expect.poll(() => aborted().sort(), { timeout: 20_000 }).toEqual(['/news', '/weather'])
})
