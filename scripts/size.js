// What an app pays for each set of imports: bundled from dist/, minified and gzipped, with React
// left out and this package's dependencies counted. Exits with 1 when a budget is passed.
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

const READING = ['createClient', 'FetchProvider', 'useFetch']
const BUDGETS = [
  { names: READING, limit: 8000 },
  { names: ['useLocalStorage'], limit: 1600, standsAlone: true },
  { names: ['useDebounce'], limit: 800, standsAlone: true },
]

const entry = process.argv[2] ?? 'react-freshet'

async function bundle(names) {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { ${names} } from '${entry}'`,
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

for (const { names, limit, standsAlone } of BUDGETS) {
  const code = await bundle(names)
  const bytes = gzipSync(code, { level: 9 }).length
  const problem =
    (bytes > limit && 'over budget') ||
    (standsAlone && code.includes('staleTime') && 'pulls in the client')
  console.log(`${problem || 'ok'}: ${bytes} of ${limit} bytes for ${names.join(', ')}`)
  if (problem) process.exitCode = 1
}
