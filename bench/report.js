export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

/** A number with about three digits, or a dash where nothing was measured. */
export const figure = (value) =>
  Number.isFinite(value) ? value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2) : '-'

/** Prints rows as a Markdown table. The first is the head. */
export function printTable(title, [head, ...rows]) {
  const line = (cells) => `| ${cells.join(' | ')} |`
  console.log(`\n${title}\n\n${[head, head.map(() => '---'), ...rows].map(line).join('\n')}`)
}

/** Runs each task once a round, starting each round with the next, and returns their medians. */
export async function takeTurns(tasks, rounds, warmUps = 2) {
  const names = Object.keys(tasks)
  const samples = Object.fromEntries(names.map((name) => [name, []]))
  for (let round = 0; round < warmUps + rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length]
      const sample = await tasks[name]()
      if (round >= warmUps) samples[name].push(sample)
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(samples[name])]))
}
