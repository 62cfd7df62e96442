// Checks what the build promises beyond the source. Run `npm run build` first.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { runInNewContext } from 'node:vm'
import { build } from 'esbuild'
import ts from 'typescript'

const APP = `
  import { createClient } from 'react-freshet/core'
  globalThis.result = createClient({ staleTime: 1 }).fetch({ key: ['a'], fn: () => 'loaded', colour: 1 })
`

async function bundle(mode) {
  const { outputFiles } = await build({
    stdin: { contents: APP, resolveDir: fileURLToPath(new URL('..', import.meta.url)) },
    bundle: true,
    minifySyntax: true,
    // For any other platform, esbuild would define NODE_ENV itself.
    platform: 'neutral',
    format: 'iife',
    define: mode ? { 'process.env.NODE_ENV': JSON.stringify(mode) } : {},
    write: false,
  })
  return outputFiles[0].text
}

/** Runs a bundle where there is no `process`. */
async function run(code) {
  const warnings = []
  const console = { warn: (message) => warnings.push(message) }
  const page = { AbortController, URL, setTimeout, clearTimeout, console }
  runInNewContext(code, page)
  return [await page.result, warnings.length]
}

const [plain, development, production] = await Promise.all(
  [undefined, 'development', 'production'].map(bundle),
)
assert.match(plain, /process\.env/)
assert.deepEqual(await run(plain), ['loaded', 0], 'It must work with no process.')
assert.deepEqual(await run(development), ['loaded', 1], 'Development must warn.')
assert.deepEqual(await run(production), ['loaded', 0], 'Production must not warn.')
assert.match(development, /key must be an array/)
assert.doesNotMatch(production, /key must be an array|console\.warn/)
assert.doesNotMatch(production, /\.settledAt\b/, 'Internal names must be shortened.')
console.log('The build works with no process, and production has no development messages.')

// A server's project has Node's types, and no DOM lib.
const declarations = ['core', 'middleware', 'openapi'].map((name) =>
  fileURLToPath(new URL(`../dist/${name}.d.ts`, import.meta.url)),
)
const program = ts.createProgram(declarations, {
  strict: true,
  lib: ['lib.es2022.d.ts'],
  types: ['node'],
  module: ts.ModuleKind.NodeNext,
})
const problems = ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)
assert.deepEqual(problems, [], 'The types must compile with no DOM lib.')
console.log('The types of core, middleware and openapi need no DOM lib.')

for (const file of ['core.js', 'core.cjs']) {
  const script = `
    const { createClient, mutate } = await import('${new URL(`../dist/${file}`, import.meta.url)}')
    await mutate(createClient(), {}).catch((error) => console.log(error.stack))
  `
  const flags = ['--enable-source-maps', '--input-type=module', '--eval', script]
  const stack = execFileSync(process.execPath, flags, { encoding: 'utf8' })
  const [, source, line] = /\((.*):(\d+):\d+\)/.exec(stack)
  assert.match(source, /\.ts$/, `A stack trace in ${file} must name the source.`)
  assert.match(readFileSync(source, 'utf8').split('\n')[line - 1], /A mutation needs one function/)
}
const map = readFileSync(new URL('../dist/core.cjs.map', import.meta.url), 'utf8')
assert.doesNotMatch(map, /"\//, 'A source map must hold no absolute path.')
console.log('A stack trace leads to its line in the source.')
