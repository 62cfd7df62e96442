// Takes screenshots of the stories at desktop and phone width, in light and dark. It fails if a play
// function, an accessibility check or a link does, so it also checks the static build, under a subpath.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { chromium } from 'playwright'
import { launchOptions } from './chromium.js'
import { serveStorybook } from './static-storybook.js'

const USAGE = `Usage: node scripts/screenshots.js <folder> [part of a story id...] [options]
  --static <folder>       use this static build, instead of making one
  --width desktop|phone   only this width
  --theme light|dark      only this theme
  --failing               with every request failing, in place of the story's script`

const VIEWPORTS = { desktop: { width: 1200, height: 720 }, phone: { width: 390, height: 844 } }
const THEMES = ['light', 'dark']

function readArguments() {
  const text = { type: 'string' }
  const { values, positionals } = parseArgs({
    options: { static: text, width: text, theme: text, failing: { type: 'boolean' } },
    allowPositionals: true,
  })
  const [folder, ...filters] = positionals
  const widths = Object.keys(VIEWPORTS).filter((width) => width === (values.width ?? width))
  const themes = THEMES.filter((theme) => theme === (values.theme ?? theme))
  if (!folder || !widths.length || !themes.length) {
    console.error(USAGE)
    process.exit(2)
  }
  return { folder, filters, widths, themes, build: values.static, isFailing: values.failing }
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

async function failEverything(page) {
  const slider = page.getByRole('slider', { name: 'Failure rate' })
  if (!(await slider.count())) return
  await slider.fill('100')
  await page.getByRole('slider', { name: 'Latency' }).fill('0')
  await page.getByRole('button', { name: 'Clear cache' }).first().click()
  // Long enough for the default retries. A story that still says nothing makes a telling picture.
  await page.waitForTimeout(4000)
}

async function capture(context, site, { id, type }, path) {
  const page = await context.newPage()
  const problems = []
  page.on('pageerror', (error) => problems.push(error.message))
  await page.goto(`${site}iframe.html?id=${id}&viewMode=${type}${isFailing ? '' : '&play'}`)
  const finished = await page.waitForFunction(() => window.storyProblems, null, { timeout: 60_000 })
  problems.push(...(await finished.jsonValue()))
  if (isFailing) await failEverything(page)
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

const { folder, filters, widths, themes, build, isFailing } = readArguments()
const storybook = await serveStorybook(build)
const { index } = storybook
mkdirSync(folder, { recursive: true })

const browser = await chromium.launch(launchOptions())
try {
  const entries = chooseEntries(index, filters).filter(({ type }) => !isFailing || type === 'story')
  for (const width of widths) {
    for (const theme of themes) {
      const context = await browser.newContext({ viewport: VIEWPORTS[width], colorScheme: theme })
      await context.addInitScript(collectProblems)
      for (const entry of entries) {
        const path = join(folder, `${entry.id}.${width}.${theme}.png`)
        const problems = await capture(context, storybook.url, entry, path)
        console.log([path, ...problems].join('\n  FAILED: '))
        if (problems.length) process.exitCode = 1
      }
      await context.close()
    }
  }
} finally {
  await browser.close()
  await storybook.close()
}
