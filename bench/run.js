import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { start } from './browser.js'
import { BULK, bulk, entities, writes } from './bulk.js'
import { compare, COMPARED } from './compare.js'
import { MEMORY, memory } from './memory.js'
import { restore } from './restore.js'
import { scaling } from './scaling.js'

const SUITES = { compare, entities, writes, bulk, scaling, memory, restore }
const WORKLOADS = [
  ...Object.keys({ ...COMPARED, ...BULK, ...MEMORY }),
  'largeList',
  'confirmCost',
  'restore',
]

const USAGE = `npm run bench -- [options]

  --only a,b     these workloads alone: ${WORKLOADS.join(', ')}
  --suite a,b    these tables alone: ${Object.keys(SUITES).join(', ')}
  --rounds 15    the most rounds for a row
  --seconds 4    after three rounds (nine for the main seven), a row starts no more once this has passed
  --source       runs the source, not the build
  --rtk          compares with RTK Query too, which takes some minutes more
  --profile      runs the source, and prints a CPU profile of each page`

const { values } = parseArgs({
  options: {
    only: { type: 'string' },
    suite: { type: 'string', default: Object.keys(SUITES).join() },
    rounds: { type: 'string', default: '15' },
    seconds: { type: 'string', default: '4' },
    source: { type: 'boolean' },
    rtk: { type: 'boolean' },
    profile: { type: 'boolean' },
    help: { type: 'boolean' },
  },
})
const suites = values.suite.split(',')
const options = {
  ...values,
  only: values.only?.split(','),
  rounds: Number(values.rounds),
  seconds: Number(values.seconds),
}
const fault = [
  !(options.rounds >= 1) && '--rounds must be 1 or more',
  !(options.seconds >= 0) && '--seconds must be 0 or more',
  ...suites.map((name) => !(name in SUITES) && `There is no suite "${name}"`),
  ...(options.only ?? []).map(
    (name) => !WORKLOADS.includes(name) && `There is no workload "${name}"`,
  ),
].find(Boolean)
if (fault || values.help) {
  console.log(fault ? `${fault}\n\n${USAGE}` : USAGE)
  process.exit(fault ? 1 : 0)
}

const browser = await start(options)
console.log(
  `Chromium ${browser.version}, ${cpus().length} cores of ${cpus()[0].model}, medians of ${Math.min(3, options.rounds)} to ${options.rounds} rounds`,
)
try {
  for (const name of suites) await SUITES[name](browser, options)
} finally {
  await browser.stop()
}
console.log(`\nThe run took ${Math.round(performance.now() / 1000)} s.`)
