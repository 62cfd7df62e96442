import { figure, printTable } from './report.js'
import { chosen } from './turns.js'

export const MEMORY = {
  churn: 'heap after 25, 50, 75 and 100 thousand keys (MB)',
  dropClient: 'a dropped client is collected',
}

/** Measures what must level off, or be given back. */
export async function memory({ open }, options) {
  const rows = []
  for (const [workload, label] of chosen(MEMORY, options)) {
    const page = await open('freshet', 'memory')
    const result = await page.measure({ workload, size: 100_000, byUrl: true })
    await page.close()
    if (!result) process.exitCode = 1
    if (workload === 'churn')
      rows.push([label, result.map((bytes) => figure(bytes / 1e6)).join(', ')])
    else rows.push([label, result ? 'yes' : 'NO'])
  }
  printTable('Memory', [['measure', 'result'], ...rows])
}
