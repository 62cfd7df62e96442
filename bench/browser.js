import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { chromium } from 'playwright'
import { launchOptions } from '../scripts/chromium.js'

/** A page's script: the built package, production React, and one contender. */
async function bundle(contender, workloads) {
  const { outputFiles } = await build({
    stdin: {
      contents: `
        import { create } from './contenders/${contender}.jsx'
        import { expose } from './page/main.js'
        import * as workloads from './page/${workloads}.jsx'
        expose(create, workloads)`,
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    },
    bundle: true,
    write: false,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  return outputFiles[0].text
}

/** Starts Chromium and a loopback server. `open` gives a contender a page and a process of its own. */
export async function start() {
  const server = createServer(({ url }, response) => {
    const id = Number(/^\/items\/\d+\/(\d+)$/.exec(url)?.[1])
    if (id >= 0) {
      response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' })
      return response.end(JSON.stringify({ id, label: `${id}.0;` }))
    }
    // An isolated page gets a finer clock.
    response.writeHead(200, {
      'content-type': 'text/html',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    })
    response.end('<!doctype html><link rel="icon" href="data:,"><body>')
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const browser = await chromium.launch(launchOptions(['--js-flags=--expose-gc']))

  async function open(contender, workloads = 'workloads') {
    const page = await browser.newPage()
    const session = await page.context().newCDPSession(page)
    await page.exposeFunction('usedHeap', async () => {
      await session.send('HeapProfiler.collectGarbage')
      await session.send('HeapProfiler.collectGarbage')
      return (await session.send('Runtime.getHeapUsage')).usedSize
    })
    await page.goto(`http://127.0.0.1:${server.address().port}`)
    await page.addScriptTag({ content: await bundle(contender, workloads) })
    return {
      session,
      measure: (task) => page.evaluate((task) => globalThis.measure(task), task),
      close: () => page.close(),
    }
  }

  async function stop() {
    await browser.close()
    server.closeAllConnections()
    server.close()
  }
  return { open, stop, version: browser.version() }
}
