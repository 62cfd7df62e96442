import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { chromium } from 'playwright'
import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { launchOptions } from '../../scripts/chromium.js'
import { sourceAlias } from '../../scripts/source-alias.js'
import { listen } from './server'

const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Test page</title>
<link rel="icon" href="data:,">
<div id="root"></div>
<script type="module" src="/page.js"></script>
</html>`

const resolveToSource = {
  name: 'source-alias',
  setup(bundler) {
    for (const { find, replacement } of sourceAlias) {
      bundler.onResolve({ filter: find }, ({ path }) => ({ path: path.replace(find, replacement) }))
    }
  },
}

/** Bundles a page entry (a file URL) with the library's source and development React. */
export async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    write: false,
    format: 'esm',
    // The package says that it has no side effects, which would drop a page that another imports.
    ignoreAnnotations: true,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"development"' },
    plugins: [resolveToSource],
  })
  return outputFiles[0].text
}

/**
 * Call once at the top of a `.browser.ts` file: it bundles `entry`, which renders into `#root`,
 * and launches Chromium. Returns `visit(handler?)`, which gives one test a server and a browser
 * context of its own, so that no storage carries over between tests.
 *
 * A navigation to any path gets the page. Every other request goes to `handler`, as with `serve`,
 * and is listed in `requests`. `errors` collects console errors and uncaught exceptions.
 *
 * @example
 * const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))
 * test('two tabs agree', async () => {
 *   const { open, errors } = await visit((request, response) => json(response, []))
 *   const [first, second] = [await open(), await open('/other')]
 * })
 */
export function setUpBrowser(entry) {
  let browser, script
  beforeAll(async () => {
    browser = await chromium.launch(launchOptions())
    script = await bundle(entry)
  })
  afterAll(() => browser?.close())

  return async function visit(handler = (_, response) => response.writeHead(404).end()) {
    const requests = []
    const { url, close } = await listen((request, response) => {
      if (request.headers['sec-fetch-mode'] === 'navigate') {
        response.writeHead(200, { 'content-type': 'text/html' }).end(HTML)
      } else if (request.url === '/page.js') {
        response.writeHead(200, { 'content-type': 'text/javascript' }).end(script)
      } else {
        requests.push(request)
        handler(request, response)
      }
    })
    const context = await browser.newContext({ baseURL: url })
    onTestFinished(async () => {
      await context.close()
      await close()
    })

    const errors = []
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
    context.on('weberror', (event) => errors.push(String(event.error())))

    async function open(path = '/') {
      const page = await context.newPage()
      await page.goto(path)
      return page
    }
    return { url, context, open, requests, errors }
  }
}
