import { figure, printTable, takeTurns } from './report.js'

/** Measures what must level off, or stay the same, as the cache and a list grow. */
export async function growth({ open }, { rounds }) {
  const page = await open('freshet', 'growth')
  const at = (workload, sizes) =>
    takeTurns(
      Object.fromEntries(sizes.map((size) => [size, () => page.measure({ workload, size })])),
      rounds,
    )
  const list = (values) => Object.values(values).map(figure).join(', ')

  const heaps = await page.measure({ workload: 'churn', size: 200_000, byUrl: true })
  const isCollected = await page.measure({ workload: 'dropClient' })
  printTable('Growth', [
    ['measure', 'result'],
    ['heap after 50, 100, 150 and 200 thousand keys (MB)', list(heaps.map((bytes) => bytes / 1e6))],
    ['a dropped client is collected', isCollected ? 'yes' : 'NO'],
    ['append page 10, page 1,000 (ms)', list(await at('appendPage', [10, 1000]))],
    [
      'entity update among 1,000, 10,000 entries (ms)',
      list(await at('entityUpdate', [1000, 10_000])),
    ],
  ])
  await page.close()
}
