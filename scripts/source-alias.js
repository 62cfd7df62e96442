import { fileURLToPath } from 'node:url'

const src = fileURLToPath(new URL('../src', import.meta.url))

/** Vite aliases that let tests and stories import the source by the names users write. */
export const sourceAlias = [
  { find: /^react-freshet$/, replacement: `${src}/index.ts` },
  { find: /^react-freshet\/core$/, replacement: `${src}/core.ts` },
  { find: /^react-freshet\/(\w+)$/, replacement: `${src}/$1/index.ts` },
]
