import { mkdtempSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'esbuild'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { installProject } from '../support/packed'
import { listen } from '../support/server'
import { startApi } from './api'
import { failureOf, JOB, testJob } from './job-tests'
import { launchFirefox, launchWebKit } from './launch'
import { transfers } from './shared/job/transfers.js'

const HTML = '<!doctype html><meta charset="utf-8"><script src="/page.js"></script>'
let script

beforeAll(async () => {
  const project = await installProject('browsers', JOB, new URL('./browsers', import.meta.url))
  const { outputFiles } = await build({
    absWorkingDir: project.folder,
    entryPoints: ['page.js'],
    bundle: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  script = outputFiles[0].text
  return project.remove
})

describe.each([
  ['Firefox', launchFirefox, /Gecko\/\d+ Firefox/],
  ['WebKit', launchWebKit, /AppleWebKit\/605/],
])('%s', (name, launch, userAgent) => {
  const home = mkdtempSync(join(tmpdir(), `freshet-${name}-`))
  let api, proxy, browser, ended, results

  beforeAll(async () => {
    api = await startApi({ '/page': ['text/html', HTML], '/page.js': ['text/javascript', script] })
    proxy = await listen((_, response) => response.writeHead(403).end())
    browser = launch(`${api.url}/page`, home, new URL(proxy.url))
    ended = failureOf(browser)
    results = await Promise.race([api.results, ended])
  }, 300_000)

  afterAll(async () => {
    if (browser?.pid && browser.exitCode === null) process.kill(-browser.pid)
    await Promise.allSettled([ended, api?.close(), proxy?.close()])
    await rm(home, { recursive: true, force: true, maxRetries: 10 })
  })

  test('it is that browser', () => {
    expect(api.requests[0].headers['user-agent']).toMatch(userAgent)
  })

  testJob(() => results, Object.keys(transfers))
})
