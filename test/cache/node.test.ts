import { execFile } from 'node:child_process'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { expect, onTestFinished, test } from 'vitest'
import { json, serve } from '../support/server'

/** Runs a module in a Node process of its own, and gives what it printed. It must exit by itself. */
async function run(contents) {
  const folder = await mkdtemp(join(tmpdir(), 'freshet-'))
  onTestFinished(() => rm(folder, { recursive: true }))
  const outfile = join(folder, 'main.mjs')
  const resolveDir = fileURLToPath(new URL('../../src', import.meta.url))
  await build({ stdin: { contents, resolveDir }, outfile, bundle: true, format: 'esm' })
  const options = { timeout: 15_000 }
  const { stdout } = await promisify(execFile)(process.execPath, ['--expose-gc', outfile], options)
  return stdout.trim()
}

const IS_COLLECTED = `
  async function isCollected(reference) {
    // A WeakRef holds its target until the current task is over.
    await new Promise((resolve) => setTimeout(resolve))
    gc()
    return !reference.deref()
  }`

test('a script that has fetched exits by itself', async () => {
  const { url } = await serve((_, response) => json(response, 'hello'))
  const output = await run(`
    import { createClient } from './core'
    const client = createClient({ baseUrl: '${url}', refetchInterval: 1000 })
    console.log(await client.fetch('/greeting'))`)
  expect(output).toBe('hello')
})

test('a retry keeps the script alive, and the timer of a mounted provider does not', async () => {
  const output = await run(`
    import { mount } from './cache'
import { cacheOf, createClient } from './client'
    const client = createClient({ retryDelay: 20 })
    mount(cacheOf(client))
    let attempts = 0
    const fn = () => (++attempts < 2 ? Promise.reject(new Error()) : attempts)
    console.log(await client.fetch({ key: ['data'], fn }))`)
  expect(output).toBe('2')
})

test("a dropped client's data is collected, though its signal lives on", async () => {
  const output = await run(`
    import { createClient } from './core'
    ${IS_COLLECTED}
    globalThis.shutdown = new AbortController()
    async function handleRequest() {
      const base = { key: ['base'], fn: () => ({}), timeout: 60_000 }
      const top = { key: ['top'], fn: ({ load }) => load(base) }
      const client = createClient()
      const data = await client.fetch(top, { signal: shutdown.signal })
      return [new WeakRef(client), new WeakRef(data)]
    }
    for (const reference of await handleRequest()) console.log(await isCollected(reference))`)
  expect(output).toBe('true\ntrue')
})

test("a living client lets go of an evicted entry's data, and of no other", async () => {
  const output = await run(`
    import { createClient } from './core'
    ${IS_COLLECTED}
    const client = (globalThis.client = createClient({ maxEntries: 1 }))
    await client.invalidate('/builds-the-index')
    const references = ['/a', '/b'].map((url) => {
      client.set({ url, tags: ['tag'] }, {})
      return new WeakRef(client.get(url))
    })
    for (const reference of references) console.log(await isCollected(reference))`)
  expect(output).toBe('true\nfalse')
})
