import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))

/** Vite aliases that let tests and stories import the source by the names users write. */
export const sourceAlias = [
  { find: /^react-freshet$/, replacement: `${root}src/index.ts` },
  { find: /^react-freshet\/core$/, replacement: `${root}src/core.ts` },
  { find: /^react-freshet\/([\w/]+)$/, replacement: `${root}src/$1/index.ts` },
]

/** The same for the build, in which internal names are shortened. */
export const buildAlias = [
  { find: /^react-freshet$/, replacement: `${root}dist/index.js` },
  { find: /^react-freshet\/([\w/]+)$/, replacement: `${root}dist/$1.js` },
]
