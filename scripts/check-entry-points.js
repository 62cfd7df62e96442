// Checks that an app pays nothing for `transfer`, `openapi` or `tanstack` unless it imports them,
// and that `tanstack` brings no TanStack Query. Run `npm run build` first.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

/** Words that only the code of that entry point has. */
const MARKS = {
  transfer: ['XMLHttpRequest', 'lengthComputable', 'content-encoding'],
  openapi: ['The path value', 'arraySeparator', 'An object cannot be sent as'],
  tanstack: ['queryFn', 'getNextPageParam', 'mutationFn'],
}

const root = fileURLToPath(new URL('..', import.meta.url))
const manifest = JSON.parse(readFileSync(`${root}package.json`, 'utf8'))
const paths = Object.keys(manifest.exports).filter((path) => path !== './package.json')

for (const path of paths) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export * from '${manifest.name}${path.slice(1)}'`, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    external: Object.keys(manifest.peerDependencies),
    define: { 'process.env.NODE_ENV': '"production"' },
    metafile: true,
    write: false,
  })
  for (const [owner, marks] of Object.entries(MARKS)) {
    const found = marks.filter((mark) => outputFiles[0].text.includes(mark))
    const isOwner = path.split('/')[1] === owner
    assert.deepEqual(found, isOwner ? marks : [], `The code of ${owner} in ${path}`)
  }
  assert.doesNotMatch(Object.keys(metafile.inputs).join(), /@tanstack/, `${path} imports TanStack`)
}
console.log('No entry point brings the code of transfer, openapi or tanstack but its own.')
