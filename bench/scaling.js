import { MAIN } from './compare.js'
import { figure, printTable } from './report.js'
import { chosen, takeTurns } from './turns.js'

const SMALL = 2000

/** Measures what ten times the size costs: in all, and less the floor, which is React's share. */
export async function scaling(browser, options) {
  const rows = []
  for (const [workload, label] of chosen(MAIN, options)) {
    const { small, large, smallFloor, largeFloor } = await takeTurns(
      browser,
      {
        small: { workload, size: SMALL },
        large: { workload, size: SMALL * 10 },
        smallFloor: { contender: 'floor', workload, size: SMALL },
        largeFloor: { contender: 'floor', workload, size: SMALL * 10 },
      },
      options,
    )
    const own = (large - largeFloor) / (small - smallFloor)
    // The heap is measured for each query.
    const scale = workload === 'heap' ? 10 : 1
    const multiples = [largeFloor / smallFloor, large / small, own]
    rows.push([label.replace(' of 500', ''), ...multiples.map((one) => figure(one * scale))])
  }
  printTable('From 2,000 to 20,000 (a dashboard: 200 to 2,000), as a multiple ({ key, fn })', [
    ['workload', 'floor', 'freshet', 'freshet less floor'],
    ...rows,
  ])
}
