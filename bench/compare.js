import { figure, geometricMean, printTable } from './report.js'
import { chosen, takeTurns } from './turns.js'

const SIZE = 5000
/** RTK Query runs every selector on every action, so at full size a round would take minutes. */
const RTK_SIZE = 500

/** The fewest rounds for the headline figure, however long they take. */
const MAIN_ROUNDS = 9

/** The workloads behind the headline figure. */
export const MAIN = {
  mountCached: 'mount on cached keys',
  mountCold: 'mount cold, until all show data',
  rerender: 'the parent renders five times',
  writeAll: 'write every key in one tick',
  oneKey: 'one key: mount, write, unmount',
  dashboard: 'dashboard of 500, landing ten at a time',
  heap: 'heap per mounted query (bytes)',
}
const BY_URL_ONLY = {
  pollSame: 'poll 10,000 rows, the same bytes',
  pollChanged: 'poll 10,000 rows, one changed',
  pollAfterSet: 'poll 10,000 rows, the same bytes after a set',
  realRequests: '500 real requests (floor: bare fetch)',
}
export const COMPARED = {
  ...MAIN,
  invalidatePrefixes: '1,000 prefix invalidations',
  reloadRows: 'reload 10,000 rows, one changed',
  ...BY_URL_ONLY,
}

function tasksOf(workload, byUrl, { rtk }) {
  const task = (contender, size = SIZE) => ({ contender, workload, size, byUrl })
  const tasks = Object.fromEntries(
    ['floor', 'freshet', 'tanstack', 'swr'].map((name) => [name, task(name)]),
  )
  const size = workload in MAIN ? RTK_SIZE : SIZE
  return rtk ? { ...tasks, rtk: task('rtk', size), rtkFloor: task('floor', size) } : tasks
}

/** Measures every contender on every workload, with queries as URLs and as `{ key, fn }`. */
export async function compare(browser, options) {
  for (const byUrl of [true, false]) {
    const rows = []
    const leads = []
    const multiples = []
    for (const [workload, label] of chosen(COMPARED, options)) {
      if (workload in BY_URL_ONLY && !byUrl) continue
      const tasks = tasksOf(workload, byUrl, options)
      const own = workload in MAIN ? { ...options, fewest: MAIN_ROUNDS } : options
      const { floor, freshet, tanstack, swr, ...more } = await takeTurns(browser, tasks, own)
      const lead = Math.min(tanstack, swr ?? Infinity) / freshet
      if (workload in MAIN) {
        leads.push(lead)
        multiples.push(freshet / floor)
      }
      const figures = [floor, freshet, tanstack, swr, lead, freshet / floor]
      if (options.rtk) figures.push(more.rtk / more.rtkFloor)
      rows.push([label, ...figures.map(figure)])
    }
    const head = ['workload', 'floor', 'freshet', 'TanStack', 'SWR', 'lead', 'freshet ÷ floor']
    if (options.rtk) head.push('RTK ÷ floor')
    printTable(`Queries as ${byUrl ? 'URLs' : '{ key, fn }'} (milliseconds)`, [head, ...rows])
    if (leads.length < 2) continue
    console.log(
      `\nGeometric means of the first ${leads.length}: lead ${figure(geometricMean(leads))}, freshet ÷ floor ${figure(geometricMean(multiples))}`,
    )
  }
}
