import { readFileSync } from 'node:fs'
import { join } from 'node:path'

/** The repository's folder. */
export const root = join(import.meta.dirname, '../..')

/** The code of each ts and tsx sample on a page, in order. */
export function samplesOf(page) {
  const text = readFileSync(join(root, page), 'utf8')
  return [...text.matchAll(/^```tsx?\n(.*?)^```/gms)].map(([, code]) => code)
}
