// Type-checks the same 50 calls to GitHub's API through react-freshet/openapi and openapi-fetch,
// and prints what each cost the compiler. Run `npm run build` first: users check against dist/.
import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { callsFor } from '../test/openapi/github-calls.js'

const ROUNDS = Number(process.env.ROUNDS ?? 7)
const pathOf = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url))
// Inside the package, where it can be imported by its own name.
const folder = pathOf('bench/.openapi')
const FLAGS =
  '--ignoreConfig --noEmit --strict --skipLibCheck --target es2022 --module esnext --moduleResolution bundler --extendedDiagnostics'

// The compiler's own times are by the wall clock, which other work on the machine stretches.
const PRINT_CPU = `data:text/javascript,process.on('exit', () => console.log('CPU:', process.cpuUsage().user / 1e6))`

function check(file) {
  const tsc = pathOf('node_modules/typescript/bin/tsc')
  const args = ['--import', PRINT_CPU, tsc, file, ...FLAGS.split(' ')]
  const output = execFileSync(process.execPath, args, { encoding: 'utf8' })
  const figure = (name) => parseFloat(new RegExp(`^${name}:\\s+(\\S+)`, 'm').exec(output)[1])
  return {
    'check, s': figure('Check time'),
    'total, s': figure('Total time'),
    'CPU, s': Number(figure('CPU').toFixed(2)),
    instantiations: figure('Instantiations'),
    types: figure('Types'),
  }
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1]
const runs = { 'react-freshet': [], 'openapi-fetch': [] }
mkdirSync(folder, { recursive: true })
try {
  for (const name in runs) writeFileSync(`${folder}/${name}.ts`, callsFor(name))
  // In turns, so that a busy moment slows both alike.
  for (let round = 0; round < ROUNDS; round++) {
    for (const name in runs) runs[name].push(check(`${folder}/${name}.ts`))
  }
} finally {
  rmSync(folder, { recursive: true })
}

const medians = (list) =>
  Object.fromEntries(Object.keys(list[0]).map((key) => [key, median(list.map((run) => run[key]))]))
console.log(`Medians of ${ROUNDS} runs:`)
console.table(Object.fromEntries(Object.entries(runs).map(([name, list]) => [name, medians(list)])))
