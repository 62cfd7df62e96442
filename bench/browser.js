import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { chromium } from 'playwright'
import { launchOptions } from '../scripts/chromium.js'
import { printProfile } from './profile.js'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

/** Resolves the package to its source, whose names a profile can show. */
const sourcePlugin = {
  name: 'source',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^react-freshet/ }, ({ path }) => {
      const folder = path.slice('react-freshet'.length)
      return { path: pathOf(folder === '/core' ? '../src/core.ts' : `../src${folder}/index.ts`) }
    }),
}

/** A page's script: the package, production React, one contender and a file of workloads. */
async function bundle(contender, workloads, fromSource) {
  const { outputFiles } = await build({
    stdin: {
      contents: `
        import { create } from './contenders/${contender}.jsx'
        import { expose } from './page/main.js'
        import * as workloads from './page/${workloads}.jsx'
        expose(create, workloads)`,
      resolveDir: pathOf('.'),
    },
    bundle: true,
    write: false,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: fromSource ? [sourcePlugin] : [],
  })
  return outputFiles[0].text
}

/** Starts Chromium and a loopback server. With `profile`, this library's pages print a CPU profile. */
export async function start({ profile, source = profile }) {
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
  const scripts = {}

  /** Gives a contender a page and a process of its own. */
  async function open(contender, workloads = 'workloads') {
    const page = await browser.newPage()
    const session = await page.context().newCDPSession(page)
    await page.exposeFunction('usedHeap', async () => {
      await session.send('HeapProfiler.collectGarbage')
      await session.send('HeapProfiler.collectGarbage')
      return (await session.send('Runtime.getHeapUsage')).usedSize
    })
    await page.goto(`http://127.0.0.1:${server.address().port}`)
    const script = (scripts[`${contender} ${workloads}`] ??= bundle(contender, workloads, source))
    await page.addScriptTag({ content: await script })

    const isProfiled = profile && contender === 'freshet'
    if (isProfiled) {
      await session.send('Profiler.enable')
      await session.send('Profiler.setSamplingInterval', { interval: 200 })
      await session.send('Profiler.start')
    }
    let lastTask
    return {
      measure: (task) => page.evaluate((task) => globalThis.measure(task), (lastTask = task)),
      async close() {
        if (isProfiled) printProfile(lastTask, (await session.send('Profiler.stop')).profile)
        await page.close()
      },
    }
  }

  async function stop() {
    await browser.close()
    server.closeAllConnections()
    server.close()
  }
  return { open, stop, version: browser.version() }
}
