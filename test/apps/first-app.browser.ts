// Installs the library into an app outside the checkout, as a new user would. Set INSTALL_FROM to
// try another source than the tarball, such as `git+file:///path/to/the/checkout`.
import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { chromium } from 'playwright'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import manifest from '../../package.json'
import { launchOptions } from '../../scripts/chromium.js'
import { packedLibrary } from '../support/packed'
import { json, serve } from '../support/server'

const app = mkdtempSync(join(tmpdir(), 'freshet-app-'))
const run = async (command, ...args) =>
  (await promisify(execFile)(command, args, { cwd: app })).stdout.trim()

beforeAll(async () => {
  cpSync(new URL('./first-app', import.meta.url), app, { recursive: true })
  writeFileSync(join(app, 'package.json'), '{ "private": true }')
  const library = process.env.INSTALL_FROM ?? (await packedLibrary())
  const react = ['react', 'react-dom'].map((name) => `${name}@${manifest.devDependencies[name]}`)
  await run('npm', 'install', '--prefer-offline', '--no-audit', library, ...react)
}, 400_000)
afterAll(() => rmSync(app, { recursive: true, force: true }))

test('the app shows data from a real server, with one request and a clean console', async () => {
  const { outputFiles } = await build({
    entryPoints: [join(app, 'main.jsx')],
    bundle: true,
    write: false,
    jsx: 'automatic',
  })
  const site = await serve(({ url }, response) => {
    if (url === '/api/users') {
      return json(response, [
        { id: 1, name: 'First' },
        { id: 2, name: 'Second' },
      ])
    }
    if (url === '/main.js') return response.end(outputFiles[0].text)
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' })
    response.end(
      '<link rel="icon" href="data:,"><div id="root"></div><script src="/main.js"></script>',
    )
  })
  const browser = await chromium.launch(launchOptions())
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const problems = []
  page.on(
    'console',
    (message) => /error|warning/.test(message.type()) && problems.push(message.text()),
  )
  page.on('pageerror', (error) => problems.push(error.message))

  await page.goto(site.url)
  await page.getByRole('heading', { name: '2 users' }).waitFor()

  expect(await page.getByRole('listitem').allTextContents()).toEqual(['First', 'Second'])
  expect(site.requests.filter(({ url }) => url === '/api/users')).toHaveLength(1)
  expect(problems).toEqual([])
})

test.each([
  ['ESM', 'module', 'await import'],
  ['CJS', 'commonjs', 'require'],
])('in %s, the entry points share one core and one context', async (_, type, load) => {
  const program = `
    const { createElement: h } = ${load}('react')
    const { renderToString } = ${load}('react-dom/server')
    const main = ${load}('react-freshet')
    const core = ${load}('react-freshet/core')
    const { useStream } = ${load}('react-freshet/stream')
    const { FetchDevtools } = ${load}('react-freshet/devtools')
    const client = core.createClient()
    client.set('/greeting', 'hello')
    function Page() {
      useStream(null)
      return main.useFetch('/greeting').data
    }
    console.log(renderToString(h(main.FetchProvider, { client }, h(Page), h(FetchDevtools))), main.HttpError === core.HttpError)`
  expect(await run('node', `--input-type=${type}`, '--eval', program)).toBe('hello true')
})

test('the core entry point loads no React', async () => {
  const program = `
    require('react-freshet/core')
    console.log(Object.keys(require.cache).filter((path) => /node_modules.react[\\\\/]/.test(path)).length)`
  expect(await run('node', '--eval', program)).toBe('0')
})

test('the main entry point starts with "use client" in both formats, and the core does not', async () => {
  const program = `
    const starts = (file) => require('fs').readFileSync('node_modules/react-freshet/dist/' + file, 'utf8').startsWith('"use client"')
    console.log(['index.js', 'index.cjs', 'core.js', 'core.cjs'].map(starts).join())`
  expect(await run('node', '--eval', program)).toBe('true,true,false,false')
})
