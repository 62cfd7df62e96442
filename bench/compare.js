import { figure, geometricMean, printTable, takeTurns } from './report.js'

const SIZE = 5000
/** RTK Query runs every selector on every action, so at full size a round would take minutes. */
const RTK_SIZE = 500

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
const FURTHER = {
  invalidatePrefixes: '1,000 prefix invalidations',
  reloadRows: 'reload 10,000 rows, one changed',
  realRequests: '500 real requests (floor: bare fetch)',
}

/** Measures every contender on every workload, with queries as URLs and as `{ key, fn }`. */
export async function compare({ open }, { rounds, only }) {
  for (const byUrl of [true, false]) {
    const rows = []
    const leads = []
    const multiples = []
    for (const [workload, label] of Object.entries({ ...MAIN, ...FURTHER })) {
      if ((only && !only.includes(workload)) || (workload === 'realRequests' && !byUrl)) continue
      // New pages, so that no workload inherits another's garbage or pending timers.
      const pages = {}
      for (const name of ['floor', 'freshet', 'tanstack', 'swr', 'rtk'])
        pages[name] = await open(name)
      const task = (name, size) => () => pages[name].measure({ workload, size, byUrl })
      const isShrunk = workload in MAIN
      const { floor, freshet, tanstack, swr, rtk, smallFloor } = await takeTurns(
        {
          floor: task('floor', SIZE),
          freshet: task('freshet', SIZE),
          tanstack: task('tanstack', SIZE),
          swr: task('swr', SIZE),
          rtk: task('rtk', isShrunk ? RTK_SIZE : SIZE),
          smallFloor: task('floor', isShrunk ? RTK_SIZE : SIZE),
        },
        // The peers take seconds for this one.
        workload === 'invalidatePrefixes' ? Math.min(rounds, 3) : rounds,
      )
      for (const page of Object.values(pages)) await page.close()

      const lead = Math.min(tanstack, swr ?? Infinity) / freshet
      if (workload in MAIN) {
        leads.push(lead)
        multiples.push(freshet / floor)
      }
      rows.push([
        label,
        ...[floor, freshet, tanstack, swr, lead, freshet / floor, rtk / smallFloor].map(figure),
      ])
    }
    printTable(`Queries as ${byUrl ? 'URLs' : '{ key, fn }'} (milliseconds)`, [
      ['workload', 'floor', 'freshet', 'TanStack', 'SWR', 'lead', 'freshet ÷ floor', 'RTK ÷ floor'],
      ...rows,
    ])
    console.log(
      `\nGeometric means of the first ${leads.length}: lead ${figure(geometricMean(leads))}, freshet ÷ floor ${figure(geometricMean(multiples))}`,
    )
  }
}
