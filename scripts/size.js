// What an app pays for each set of imports: bundled from dist/, minified and gzipped, with React
// left out and this package's dependencies counted. Run `npm run build` first.
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

const READING = ['createClient', 'FetchProvider', 'useFetch']
const MORE = [
  'useMutation',
  'useDashboard',
  'useInfiniteFetch',
  'useSuspenseFetch',
  'useLocalStorage',
  'useDebounce',
]

// Where a target is not met, `ceiling` keeps the gap from growing. Lower it as the gap closes.
const BUDGETS = [
  { names: READING, target: 19_000, ceiling: 23_150 },
  { names: [...READING, ...MORE], target: 28_400, ceiling: 35_700 },
  { names: ['useLocalStorage'], target: 2000, standsAlone: true },
  { names: ['useDebounce'], target: 800, standsAlone: true },
]

const TANSTACK = `export { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';`
const PEERS = {
  'TanStack Query': TANSTACK,
  'TanStack Query and ky': `${TANSTACK} export { default } from 'ky'`,
  SWR: `export { default, SWRConfig } from 'swr'`,
}

const sizeOf = (code) => gzipSync(code, { level: 9 }).length

async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: {
      contents,
      resolveDir: fileURLToPath(new URL('..', import.meta.url)),
    },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['react'],
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  })
  return outputFiles[0].text
}

for (const { names, target, ceiling = target, standsAlone } of BUDGETS) {
  const code = await bundle(`export { ${names} } from 'react-freshet'`)
  const bytes = sizeOf(code)
  const problem =
    (bytes > ceiling && `over the limit of ${ceiling}`) ||
    (standsAlone && code.includes('staleTime') && 'pulls in the client')
  const verdict =
    bytes > target ? `MISSES the target of ${target}` : `within the target of ${target}`
  console.log(`${bytes} bytes, ${verdict}: ${names.join(', ')}`)
  if (problem) {
    console.error(`Failed: ${problem}`)
    process.exitCode = 1
  }
}

for (const [name, contents] of Object.entries(PEERS)) {
  console.log(`${sizeOf(await bundle(contents))} bytes, to compare: ${name}`)
}
