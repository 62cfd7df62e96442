export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

/** A number with about three digits, or a dash where nothing was measured. */
export const figure = (value) =>
  Number.isFinite(value) ? value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2) : '-'

/** Prints rows as a Markdown table. The first is the head, which alone prints nothing. */
export function printTable(title, [head, ...rows]) {
  if (!rows.length) return
  const line = (cells) => `| ${cells.join(' | ')} |`
  console.log(`\n### ${title}\n\n${[head, head.map(() => '---'), ...rows].map(line).join('\n')}`)
}
