// What the tests of server-rendered apps share: each app is copied out of the checkout, installed
// from its own lock file beside the packed library, and run as a process of its own.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chromium } from 'playwright'
import { afterAll, beforeAll, beforeEach, onTestFinished, vi } from 'vitest'
import { launchOptions } from '../../scripts/chromium.js'
import { installProject } from '../support/packed'
import { json, listen } from '../support/server'

const CORS = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' }

/** An API whose routes each test sets. A route that returns a promise answers when that does. */
async function startApi() {
  const api = await listen(async (request, response) => {
    if (request.method === 'OPTIONS') return json(response, null, 200, CORS)
    const route = api.routes[request.url] ?? (() => ({ status: 404, body: 'No such route' }))
    const { status, body, headers } = await route(request)
    json(response, body ?? null, status, { ...CORS, ...headers })
  })
  /** The requests so far, such as `server GET /me`. */
  api.log = () =>
    api.requests.map(
      ({ headers, method, url }) => `${headers.origin ? 'browser' : 'server'} ${method} ${url}`,
    )
  return api
}

/** A route that answers when the test says so. */
export function heldRoute() {
  let answer
  const reply = new Promise((resolve) => (answer = resolve))
  return Object.assign(() => reply, { answer })
}

/**
 * Call once at the top of a file. `build(node, folder)` builds the installed app, while the API has
 * `buildRoutes`. `start` is the arguments of its server, which reads `API_URL` and prints its own
 * address. `sources` names the app's folders, where they are not just the one called `name`.
 */
export function setUpApp(name, { sources = [name], build, buildRoutes = {}, start, env: ownEnv }) {
  const app = {}
  let project, server, browser

  beforeAll(async () => {
    app.api = Object.assign(await startApi(), { routes: buildRoutes })
    const env = { ...process.env, NODE_ENV: undefined, API_URL: app.api.url, ...ownEnv }
    const folders = sources.map((source) => new URL(`./${source}`, import.meta.url))
    project = await installProject(name, ...folders)
    const { folder } = project
    await build((...args) => project.node(args, env), folder)

    let output = ''
    server = spawn(process.execPath, start, { cwd: folder, env })
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', (chunk) => (output += chunk))
    }
    app.output = () => output
    const address = () => {
      if (server.exitCode !== null) throw new Error(`The server ended:\n${output}`)
      return /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0]
    }
    app.url = await vi.waitUntil(address, { timeout: 60_000 })
    browser = await chromium.launch(launchOptions())
  }, 900_000)

  beforeEach(() => void app.api.requests.splice(0))

  afterAll(async () => {
    await browser?.close()
    await app.api?.close()
    if (server?.kill()) await once(server, 'exit')
    await project?.remove()
  })

  /** Opens a page, and returns as soon as its first bytes have come. `problems` lists its console. */
  app.visit = async (path, prepare) => {
    const context = await browser.newContext({ baseURL: app.url })
    onTestFinished(() => context.close())
    const page = await context.newPage()
    const problems = []
    page.on('console', (message) => {
      if (/error|warning/.test(message.type())) problems.push(message.text())
    })
    page.on('pageerror', (error) => problems.push(error.message))
    await prepare?.(page)
    const response = await page.goto(path, { waitUntil: 'commit' })
    return { page, response, problems }
  }
  return app
}

/** Waits until React has hydrated the element with this id, which then shows `text`. */
export async function hydrated(page, id, text) {
  await page.locator(`#${id}[data-hydrated=true]`).getByText(text, { exact: true }).waitFor()
}
