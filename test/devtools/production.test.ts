import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { build } from 'esbuild'
import { build as tsup } from 'tsup'
import { afterAll, beforeAll, expect, test } from 'vitest'
import manifest from '../../package.json'
import config from '../../tsup.config'

const folder = mkdtempSync(join(tmpdir(), 'freshet-devtools-'))
afterAll(() => rmSync(folder, { recursive: true }))

// The published file, and not the source: a build joins the modules that a bundler could drop whole.
beforeAll(async () => {
  await tsup({
    ...config[0],
    config: false,
    entry: { index: 'src/index.ts', devtools: 'src/devtools/index.ts' },
    outDir: folder,
    format: 'esm',
    dts: false,
    onSuccess: undefined,
    silent: true,
  })
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
}, 60_000)

async function bundle(name, mode) {
  const { outputFiles } = await build({
    stdin: {
      contents: `import { ${name} } from './devtools.js'; use(${name})`,
      resolveDir: folder,
    },
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    packages: 'external',
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
  })
  return outputFiles[0].text
}

test('in production, all that is left of FetchDevtools is a function that returns null', async () => {
  const code = (await bundle('FetchDevtools', 'production')).replace(
    /import[^;]*"react(-dom)?";/g,
    '',
  )
  expect(code.length).toBeLessThan(40)
  const rendered = []
  runInNewContext(code, { use: (component) => rendered.push(component({})) })
  expect(rendered).toEqual([null])
})

test.each([
  ['FetchDevtools', 'development'],
  ['FetchDevtoolsInProduction', 'production'],
])('%s brings the panel in %s, with no import that React 17 lacks', async (name, mode) => {
  const code = await bundle(name, mode)
  expect(code).toContain('Simulate offline')
  expect(code).not.toContain('jsx-runtime')
})
