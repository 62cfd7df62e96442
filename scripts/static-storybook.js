import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { preview } from 'vite'

const ROOT = fileURLToPath(new URL('..', import.meta.url))

/** Serves a static Storybook on loopback, under a subpath. With no `folder`, it builds one first. */
export async function serveStorybook(folder) {
  const outDir = folder ? resolve(folder) : mkdtempSync(join(tmpdir(), 'freshet-storybook-'))
  if (!folder) {
    // A test runner's own settings would make this a development build.
    const env = { ...process.env, NODE_ENV: 'production', VITEST: undefined }
    const args = ['storybook', 'build', '--quiet', '--disable-telemetry', '--output-dir', outDir]
    await promisify(execFile)('npx', args, { cwd: ROOT, env })
  }
  const server = await preview({
    configFile: false,
    appType: 'mpa',
    base: '/storybook/',
    build: { outDir },
    preview: { host: '127.0.0.1', port: 0 },
  })
  return {
    url: server.resolvedUrls.local[0],
    /** Its stories and docs pages, by id. */
    index: JSON.parse(readFileSync(join(outDir, 'index.json'), 'utf8')).entries,
    async close() {
      await server.close()
      if (!folder) rmSync(outDir, { recursive: true, force: true })
    },
  }
}
