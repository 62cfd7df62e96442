// npm run bench [-- --rounds 9 --suite compare --only mountCold,heap]
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { start } from './browser.js'
import { compare } from './compare.js'
import { growth } from './growth.js'
import { restore } from './restore.js'
import { scaling } from './scaling.js'

const SUITES = { compare, scaling, growth, restore }

const { values } = parseArgs({
  options: {
    rounds: { type: 'string', default: '9' },
    suite: { type: 'string', default: Object.keys(SUITES).join() },
    only: { type: 'string' },
  },
})
const options = { rounds: Number(values.rounds), only: values.only?.split(',') }
const suites = values.suite.split(',')
if (!(options.rounds >= 1)) throw new Error('--rounds must be 1 or more')
if (!suites.every((name) => name in SUITES)) {
  throw new Error(`--suite must be among ${Object.keys(SUITES).join(', ')}`)
}

const browser = await start()
console.log(
  `Chromium ${browser.version}, ${cpus().length} cores of ${cpus()[0].model}, medians of ${options.rounds} rounds`,
)
try {
  for (const name of suites) await SUITES[name](browser, options)
} finally {
  await browser.stop()
}
