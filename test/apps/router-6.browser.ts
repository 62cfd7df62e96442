import { build } from 'esbuild'
import { beforeEach, describe, expect, test } from 'vitest'
import { setUpApp } from './installed-app'

describe.each(['6.4', '6.30'])('React Router %s', (version) => {
  const app = setUpApp(`router-${version}`, {
    sources: ['router-6/app', `router-6/${version}`],
    async build(_, folder) {
      const { warnings } = await build({
        absWorkingDir: folder,
        entryPoints: ['main.jsx'],
        bundle: true,
        jsx: 'automatic',
        outdir: 'dist',
        define: { API_URL: JSON.stringify(app.api.url), 'process.env.NODE_ENV': '"production"' },
        // Other bundlers refuse a missing export even when it is read from a namespace.
        logOverride: { 'import-is-undefined': 'error' },
      })
      expect(warnings).toEqual([])
    },
    start: ['server.mjs'],
  })

  const shows = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor()
  const reported = (problems) => problems.filter((text) => text.startsWith('Reported'))

  async function save(page, text) {
    await page.getByLabel('Text').fill(text)
    await page.getByRole('button', { name: 'Save' }).click()
  }

  beforeEach(() => {
    let saved = 'First'
    function first({ method, body }) {
      if (method === 'GET') return { body: saved }
      const { text } = JSON.parse(body)
      if (text === 'Expired') return { status: 401 }
      return text ? { body: (saved = text) } : { status: 422, body: { problem: 'Write something' } }
    }
    app.api.routes = { '/notes/1': first, '/notes/2': () => ({ body: 'Second' }) }
  })

  test('loaders and a prefetch make each request once', async () => {
    const { page, problems } = await app.visit('/notes/1')
    await shows(page, 'First')
    await page.getByRole('link', { name: 'Next' }).click()
    await shows(page, 'Second')
    expect(app.api.log()).toEqual(['browser GET /notes/1', 'browser GET /notes/2'])
    expect(problems).toEqual([])
  })

  test('an action gives back a 422 body, reloads after a success, and redirects', async () => {
    const { page } = await app.visit('/notes/1')
    await save(page, '')
    await page.getByRole('alert').getByText('Write something').waitFor()
    await save(page, 'Changed')
    await shows(page, 'Changed')
    await save(page, 'Leave')
    await shows(page, 'Sign in')
  })

  test.each([
    ['an HttpError is a route error response', 404, '404: Said the API'],
    ['a redirect from middleware is followed', 401, 'Sign in'],
    ['a Response from middleware is a route error response', 402, '402: Pay first'],
  ])('%s', async (_, status, heading) => {
    app.api.routes['/notes/1'] = () => ({ status, body: 'Said the API' })
    const { page, problems } = await app.visit('/notes/1')
    await shows(page, heading)
    expect([app.api.log(), reported(problems)]).toEqual([['browser GET /notes/1'], []])
  })

  test("a redirect from middleware is followed in an action's write", async () => {
    const { page, problems } = await app.visit('/notes/1')
    await save(page, 'Expired')
    await shows(page, 'Sign in')
    expect(reported(problems)).toEqual([])
  })
})
