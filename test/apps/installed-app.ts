// What the tests of server-rendered apps share: each app is copied out of the checkout, installed
// from its own lock file beside the packed library, and run as a process of its own.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { chromium } from 'playwright'
import { afterAll, beforeAll, beforeEach, onTestFinished, vi } from 'vitest'
import { launchOptions } from '../../scripts/chromium.js'
import { packedLibrary } from '../support/packed'
import { json, listen } from '../support/server'

/** An API whose routes each test sets. A route that returns a promise answers when that does. */
async function startApi() {
  const api = await listen(async (request, response) => {
    const route = api.routes[request.url] ?? (() => ({ status: 404, body: 'No such route' }))
    const { status, body } = await route(request)
    json(response, body, status, { 'access-control-allow-origin': '*' })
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
 * Call once at the top of a file. `build(node, folder)` builds the installed app, and `start` is
 * the arguments of its server, which reads `API_URL` and prints its own address.
 */
export function setUpApp(name, { build, start, env: ownEnv }) {
  const folder = mkdtempSync(join(tmpdir(), `freshet-${name}-`))
  const app = {}
  let server, browser

  beforeAll(async () => {
    app.api = await startApi()
    const env = { ...process.env, NODE_ENV: undefined, API_URL: app.api.url, ...ownEnv }
    const run = (command, ...args) => promisify(execFile)(command, args, { cwd: folder, env })
    cpSync(new URL(`./${name}`, import.meta.url), folder, { recursive: true })
    // With a lock file in place, adding the library keeps every other version as it is.
    const quietly = ['--prefer-offline', '--no-audit', '--no-fund', '--no-save']
    await run('npm', 'install', ...quietly, await packedLibrary())
    await build((...args) => run(process.execPath, ...args), folder)

    let output = ''
    server = spawn(process.execPath, start, { cwd: folder, env })
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', (chunk) => (output += chunk))
    }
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
    await rm(folder, { recursive: true, force: true })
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
