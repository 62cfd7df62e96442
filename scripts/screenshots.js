// Takes screenshots of the stories at desktop and phone width, in light and dark. It fails if a play
// function, an accessibility check or a link does, so it also checks the static build, under a subpath.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { chromium } from 'playwright'
import { preview } from 'vite'
import { launchOptions } from './chromium.js'

const USAGE = `Usage: node scripts/screenshots.js <folder> [part of a story id...] [options]
  --static <folder>       use this static build, instead of making one
  --width desktop|phone   only this width
  --theme light|dark      only this theme`

const ROOT = fileURLToPath(new URL('..', import.meta.url))
const VIEWPORTS = { desktop: { width: 1200, height: 720 }, phone: { width: 390, height: 844 } }
const THEMES = ['light', 'dark']

function readArguments() {
  const text = { type: 'string' }
  const { values, positionals } = parseArgs({
    options: { static: text, width: text, theme: text },
    allowPositionals: true,
  })
  const [folder, ...filters] = positionals
  const widths = Object.keys(VIEWPORTS).filter((width) => width === (values.width ?? width))
  const themes = THEMES.filter((theme) => theme === (values.theme ?? theme))
  if (!folder || !widths.length || !themes.length) {
    console.error(USAGE)
    process.exit(2)
  }
  return { folder, filters, widths, themes, build: values.static && resolve(values.static) }
}

function buildStorybook() {
  const build = mkdtempSync(join(tmpdir(), 'freshet-storybook-'))
  process.on('exit', () => rmSync(build, { recursive: true, force: true }))
  execFileSync('npx', ['storybook', 'build', '--quiet', '--output-dir', build], {
    cwd: ROOT,
    stdio: 'inherit',
  })
  return build
}

function chooseEntries(index, filters) {
  const entries = Object.values(index)
  const unknown = filters.find((filter) => !entries.some(({ id }) => id.includes(filter)))
  if (unknown) throw new Error(`No story has "${unknown}" in its id.`)
  return entries.filter(({ id }) => !filters.length || filters.some((part) => id.includes(part)))
}

/** Runs in the page. Sets `storyProblems` once the story has played or the docs show. */
function collectProblems() {
  const problems = []
  const listen = (channel) => {
    for (const event of ['playFunctionThrewException', 'storyThrewException']) {
      channel.on(event, (error) => problems.push(error.message))
    }
    channel.on('docsRendered', () => (window.storyProblems = problems))
    channel.on('storyFinished', ({ status, reporters }) => {
      for (const { id, nodes } of reporters.flatMap(({ result }) => result?.violations ?? [])) {
        problems.push(`${id}: ${nodes.map(({ target }) => target).join(', ')}`)
      }
      if (status !== 'success' && !problems.length) problems.push('The story failed.')
      window.storyProblems = problems
    })
  }
  let channel
  Object.defineProperty(window, '__STORYBOOK_ADDONS_CHANNEL__', {
    get: () => channel,
    set(next) {
      if (next && next !== channel) listen(next)
      channel = next
    },
  })
}

async function capture(context, site, { id, type }, path) {
  const page = await context.newPage()
  const problems = []
  page.on('pageerror', (error) => problems.push(error.message))
  await page.goto(`${site}iframe.html?id=${id}&viewMode=${type}`)
  const finished = await page.waitForFunction(() => window.storyProblems, null, { timeout: 60_000 })
  problems.push(...(await finished.jsonValue()))
  if (type === 'docs') await page.locator('.sbdocs-content h1').waitFor()
  const links = await page.locator('a[href*="?path="]').evaluateAll((all) => all.map((a) => a.href))
  for (const target of links.map((href) => href.split('/').pop())) {
    if (!index[target]) problems.push(`A link leads to ${target}, which is no story.`)
  }
  if (await page.evaluate(() => document.documentElement.scrollWidth > window.innerWidth)) {
    problems.push('The page is wider than the screen.')
  }
  await page.screenshot({ path, fullPage: true, animations: 'disabled' })
  await page.close()
  return problems
}

const { folder, filters, widths, themes, build = buildStorybook() } = readArguments()
const index = JSON.parse(readFileSync(join(build, 'index.json'), 'utf8')).entries
const entries = chooseEntries(index, filters)
mkdirSync(folder, { recursive: true })

const server = await preview({
  configFile: false,
  appType: 'mpa',
  base: '/storybook/',
  build: { outDir: build },
  preview: { host: '127.0.0.1', port: 0 },
})
const browser = await chromium.launch(launchOptions())
try {
  for (const width of widths) {
    for (const theme of themes) {
      const context = await browser.newContext({ viewport: VIEWPORTS[width], colorScheme: theme })
      await context.addInitScript(collectProblems)
      for (const entry of entries) {
        const path = join(folder, `${entry.id}.${width}.${theme}.png`)
        const problems = await capture(context, server.resolvedUrls.local[0], entry, path)
        console.log([path, ...problems].join('\n  FAILED: '))
        if (problems.length) process.exitCode = 1
      }
      await context.close()
    }
  }
} finally {
  await browser.close()
  await server.close()
}
