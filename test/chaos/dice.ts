import { createHash } from 'node:crypto'

export const SEED = process.env.CHAOS_SEED ?? '1'

/** A number from 0 to 1 that depends on the seed and the labels alone, and so not on timing. */
export function roll(...labels) {
  return (
    createHash('sha256')
      .update([SEED, ...labels].join())
      .digest()
      .readUInt32BE() /
    2 ** 32
  )
}

/** One of the names in `weights`, each as likely as its weight. */
export function choose(weights, ...labels) {
  const entries = Object.entries(weights)
  let left = roll(...labels) * entries.reduce((sum, [, weight]) => sum + weight, 0)
  return entries.find(([, weight]) => (left -= weight) < 0)[0]
}

/** Adds one to `counts[name]`, and returns the new count. */
export function tally(counts, name) {
  return (counts[name] = (counts[name] ?? 0) + 1)
}
