// How long `persist` holds the main thread while it restores 5,000 entries.
// Alone: node bench/restore.js [--rounds 9]
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { build } from 'esbuild'
import { chromium } from 'playwright'
import { launchOptions } from '../scripts/chromium.js'
import { figure, median, printTable } from './report.js'
import { pace } from './turns.js'

const ENTRIES = 5000
const LIMIT = 50

async function bundle() {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { createClient } from '../src/core'; export { persist } from '../src/offline'`,
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    },
    bundle: true,
    minify: true,
    write: false,
    globalName: 'freshet',
  })
  return outputFiles[0].text
}

/** In the page: stores entries of five rows each, about 500 bytes as JSON. */
async function fill({ count, storeName }) {
  const client = freshet.createClient({ user: false })
  const { flush } = freshet.persist(client, { store: globalThis[storeName] })
  for (let page = 0; page < count; page++) {
    const row = (_, id) => ({ id, title: `Reading ${id} of page ${page}`, note: 'n'.repeat(48) })
    client.set(`/readings/${page}`, Array.from({ length: 5 }, row))
  }
  await flush()
}

/** In the page: restores, and checks that every entry came back. */
async function load({ count, storeName }) {
  const client = freshet.createClient({ user: false })
  const start = performance.now()
  performance.mark('restore')
  await freshet.persist(client, { store: globalThis[storeName] }).ready
  const elapsed = performance.now() - start
  globalThis.countMissing = () =>
    Array.from({ length: count }).filter((_, page) => !client.get(`/readings/${page}`)).length
  return elapsed
}

/** The tasks of the thread that made the `restore` mark, in milliseconds, from Chromium's trace. */
function longestTask(trace) {
  const { traceEvents } = JSON.parse(trace)
  const { pid, tid } = traceEvents.find(({ name }) => name === 'restore')
  const tasks = traceEvents.filter(
    (event) => event.pid === pid && event.tid === tid && /RunTask$/.test(event.name) && event.dur,
  )
  if (!tasks.length) throw new Error('The trace holds no task')
  const longest = (field) =>
    tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000
  return { wall: longest('dur'), cpu: longest('tdur') }
}

/** Prints the measurement, and resolves with whether no task passed the limit. */
export async function restore(_, options) {
  if (options.only && !options.only.includes('restore')) return true
  const script = await bundle()
  const server = createServer((_, response) => {
    response.writeHead(200, { 'content-type': 'text/html' })
    response.end(`<!doctype html><link rel="icon" href="data:,"><script>${script}</script>`)
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const browser = await chromium.launch(launchOptions())
  const rows = []
  let worst = 0
  try {
    for (const storeName of [undefined, 'localStorage']) {
      const task = { count: ENTRIES, storeName }
      const page = await browser.newPage()
      await page.goto(`http://127.0.0.1:${server.address().port}`)
      await page.evaluate(fill, task)
      const samples = []
      for (const hasTime = pace(options); hasTime(samples.length);) {
        await page.reload()
        await browser.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] })
        const elapsed = await page.evaluate(load, task)
        samples.push({ elapsed, ...longestTask(await browser.stopTracing()) })
        const missing = await page.evaluate(() => countMissing())
        if (missing) throw new Error(`${missing} entries were not restored`)
      }
      await page.close()
      const all = (field) => samples.map((sample) => sample[field])
      const most = (field) => Math.max(...all(field))
      worst = Math.max(worst, most('wall'))
      const figures = [median(all('elapsed')), median(all('wall')), most('wall'), most('cpu')]
      rows.push([storeName ?? 'IndexedDB', ...figures.map(figure)])
    }
  } finally {
    await browser.close()
    server.closeAllConnections()
    server.close()
  }
  printTable(`Restoring ${ENTRIES} entries, in ms (no task may pass ${LIMIT})`, [
    ['store', 'until ready', 'longest task', 'worst of all rounds', 'worst in CPU time'],
    ...rows,
  ])
  return worst <= LIMIT
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values } = parseArgs({ options: { rounds: { type: 'string', default: '9' } } })
  const rounds = Number(values.rounds)
  if (!(rounds >= 1)) throw new Error('--rounds must be 1 or more')
  if (!(await restore(undefined, { rounds, seconds: Infinity }))) process.exitCode = 1
}
