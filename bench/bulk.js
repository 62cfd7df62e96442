import { figure, printTable } from './report.js'
import { chosen, takeTurns } from './turns.js'

/** For each workload: its file in page/, the smaller size, and what it does. */
export const BULK = {
  plainWrites: ['writes', 10, 'n overlapping writes add to 500 rows, with optimistic'],
  confirmedWrites: ['writes', 10, 'the same, with optimistic and confirm'],
  entityEdits: ['entities', 10, 'n pending updateEntity edits on 500 rows, made and settled'],
  revisedEdits: ['entities', 10, 'the same, and each result differs from its edit'],
  detailReplies: ['entities', 50, 'n detail replies land beside their list, with entities'],
  entityUpdate: ['entities', 1000, '1,000 updates of an entity among n entries'],
  fetchingRows: ['bulk', 30, 'useIsFetching(match) in each of n rows, mount and reload'],
  storageKeys: ['bulk', 500, 'useLocalStorage on n keys: mount, write, unmount'],
  unusedEntry: ['bulk', 5000, '10,000 gets and sets of an unused entry among n'],
  loadChain: ['bulk', 60, 'a chain of n load() calls'],
  longKey: ['bulk', 2000, 'set and match a key of n elements'],
  deepKey: ['bulk', 25, '100 gets of a key nested n deep (the limit is 256)'],
  appendPage: ['bulk', 100, 'append a page to a list of n'],
}

/** Measures bulk work at two sizes. Work that is linear in n costs ten times as much at the larger. */
export async function bulk(browser, options) {
  const rows = []
  for (const [workload, [file, size, label]] of chosen(BULK, options)) {
    const { small, large } = await takeTurns(
      browser,
      { small: { file, workload, size }, large: { file, workload, size: size * 10 } },
      options,
    )
    rows.push([label, size.toLocaleString('en'), ...[small, large, large / small].map(figure)])
  }
  printTable('Bulk work (milliseconds)', [
    ['workload', 'n', 'at n', 'at 10 n', 'multiple'],
    ...rows,
  ])
}

/** Measures what `confirm` adds. Without it the rows stay as guessed, so nothing renders again. */
export async function writes(browser, options) {
  if (options.only && !options.only.includes('confirmCost')) return
  const rows = []
  for (const shown of [20, 600]) {
    const task = (workload) => ({ file: 'writes', workload, size: 100, shown })
    const { plain, confirmed, guessed } = await takeTurns(
      browser,
      {
        plain: task('plainWrites'),
        confirmed: task('confirmedWrites'),
        guessed: task('guessedWrites'),
      },
      options,
    )
    rows.push([
      shown,
      ...[plain, confirmed, confirmed / plain, guessed, guessed / plain].map(figure),
    ])
  }
  printTable('100 overlapping writes that each add to 500 rows (milliseconds)', [
    [
      'rows rendered',
      'optimistic',
      'optimistic and confirm',
      'multiple',
      'confirmed as guessed',
      'multiple',
    ],
    ...rows,
  ])
}

const STEPS = {
  arrive: 'the list arrives',
  row: 'one row changes',
  author: 'an author changes',
  edit: 'updateEntity edits one row',
  reload: 'the list reloads, with one row changed',
}

/** Measures entities on a large list, against the `JSON.parse` of that list. */
export async function entities(browser, options) {
  if (options.only && !options.only.includes('largeList')) return
  const task = { file: 'entities', workload: 'largeList', size: 10_000 }
  const { times } = await takeTurns(browser, { times: task }, options)
  if (!times) return
  printTable(
    `Entities: 10,000 rows that share 20 authors, 100 shown (JSON.parse: ${figure(times.parse)} ms)`,
    [
      ['step', 'milliseconds', '÷ JSON.parse'],
      ...Object.entries(STEPS).map(([step, label]) => [
        label,
        figure(times[step]),
        figure(times[step] / times.parse),
      ]),
    ],
  )
}
