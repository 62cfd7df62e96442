import { figure, printTable } from './report.js'

/** Prints the functions in which a page spent most of its busy time, setting up included. */
export function printProfile(task, { nodes }) {
  const hits = new Map()
  for (const { callFrame, hitCount } of nodes) {
    const name = callFrame.functionName || `(line ${callFrame.lineNumber + 1})`
    if (name !== '(idle)' && name !== 'gc') hits.set(name, (hits.get(name) ?? 0) + hitCount)
  }
  const total = [...hits.values()].reduce((sum, count) => sum + count, 0)
  const top = [...hits].sort((a, b) => b[1] - a[1]).slice(0, 20)
  printTable(`Profile of ${JSON.stringify(task)}`, [
    ['function', 'own time (%)'],
    ...top.map(([name, count]) => [name, figure((100 * count) / total)]),
  ])
}
