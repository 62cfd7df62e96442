// Runs the model outside Vitest, on React's production build, which is several times faster.
//
//   node test/model/whole/cli.js --runs 100000 --seed 1     a long batch
//   node test/model/whole/cli.js '7 tabs: A show list'      one scenario, with all that happens in it
//   node test/model/whole/cli.js 548                        that seed's scenario, shrunk if it fails
//   node test/model/whole/cli.js --known                    the scenarios of known.ts
//
// --source <folder> tests another checkout. --examples <n> is how many faults of each kind to shrink,
// --minutes <n> ends a batch early,
// --with and --without <feature> pick scenarios, and --development keeps React's own checks.
import { mkdtempSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { buildSync } from 'esbuild'

const root = fileURLToPath(new URL('../../..', import.meta.url))
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    minutes: { type: 'string', default: '1000' },
    examples: { type: 'string', default: '1' },
    source: { type: 'string', default: root },
    with: { type: 'string', multiple: true, default: [] },
    without: { type: 'string', multiple: true, default: [] },
    known: { type: 'boolean', default: false },
    development: { type: 'boolean', default: false },
  },
})

function wholeNumber(name) {
  if (!/^\d+$/.test(values[name])) throw new Error(`--${name} must be a whole number`)
  return Number(values[name])
}

const src = resolve(values.source, 'src')
const alias = { 'react-freshet': `${src}/index.ts`, 'react-freshet/core': `${src}/core.ts` }
for (const name of ['entities', 'middleware', 'offline', 'router', 'stream']) {
  alias[`react-freshet/${name}`] = `${src}/${name}/index.ts`
}
// One React, whichever checkout the library comes from.
for (const name of ['react', 'react-dom']) alias[name] = join(root, 'node_modules', name)

const folder = mkdtempSync(join(tmpdir(), 'freshet-model-'))
const outfile = join(folder, 'batch.cjs')
let batch
try {
  buildSync({
    entryPoints: [fileURLToPath(new URL('batch.ts', import.meta.url))],
    outfile,
    alias,
    bundle: true,
    platform: 'node',
    // Or the import that sets up the globals would be dropped, as the package has no side effects.
    ignoreAnnotations: true,
    define: { 'process.env.NODE_ENV': values.development ? '"development"' : '"production"' },
  })
  batch = createRequire(import.meta.url)(outfile)
} finally {
  rmSync(folder, { recursive: true })
}

const unknown = [...values.with, ...values.without].find((name) => !(name in batch.FEATURES))
if (unknown) throw new Error(`There is no feature named ${unknown}`)
const [seed, runs, minutes, examples] = ['seed', 'runs', 'minutes', 'examples'].map(wholeNumber)
const isWanted = (features) =>
  values.with.every((name) => features.includes(name)) &&
  !values.without.some((name) => features.includes(name))
const hasPassed = positionals.length
  ? await batch.replay(positionals)
  : values.known
    ? await batch.runKnown()
    : await batch.runBatch({ seed, runs, minutes, examples, isWanted })
process.exitCode = hasPassed ? 0 : 1
