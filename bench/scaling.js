import { MAIN } from './compare.js'
import { figure, printTable, takeTurns } from './report.js'

const SMALL = 5000
const LARGE = 50_000

/** Measures what ten times the size costs: in all, and less the floor, which is React's share. */
export async function scaling({ open }, { rounds, only }) {
  const rows = []
  for (const [workload, label] of Object.entries(MAIN)) {
    if (only && !only.includes(workload)) continue
    const pages = { floor: await open('floor'), freshet: await open('freshet') }
    // A dashboard renders all its sections for every ten that land, so it is measured smaller.
    const scale = workload === 'dashboard' ? 0.2 : 1
    const task = (name, size) => async () => {
      const result = await pages[name].measure({ workload, size: size * scale })
      return workload === 'heap' ? result * size : result
    }
    const { small, large, smallFloor, largeFloor } = await takeTurns(
      {
        small: task('freshet', SMALL),
        smallFloor: task('floor', SMALL),
        large: task('freshet', LARGE),
        largeFloor: task('floor', LARGE),
      },
      rounds,
      1,
    )
    for (const page of Object.values(pages)) await page.close()
    const own = (large - largeFloor) / (small - smallFloor)
    rows.push([label, ...[largeFloor / smallFloor, large / small, own].map(figure)])
  }
  printTable('The cost of ten times the size, as a multiple ({ key, fn })', [
    ['workload', 'floor', 'freshet', 'freshet less floor'],
    ...rows,
  ])
}
